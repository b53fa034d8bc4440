"use strict";
// The lanes, one uPlot each. A plot is given a few points a pixel, however long the run is.

const LEFT = 150;
const RIGHT = 36;
const READOUT = 208;
const AXIS = { font: "11px Arial, sans-serif", stroke: "#566070", gap: 2, ticks: { show: false } };
const GRID = { stroke: "#e6e9ee", width: 1 };
const EVENT_COLOURS = { state: "#9aa3b0", stimulus: "#0b57b8", fault: "#b3261e", failure: "#b3261e" };

class Waveforms {
  constructor(root, run) {
    Object.assign(this, { root, run, lanes: [] });
  }

  build() {
    this.destroy();
    const shown = this.run.lanes.filter((lane) => lane.shown);
    const analog = shown.filter((lane) => !lane.logic).length;
    const freeHeight = innerHeight * 0.31 - 17 * (shown.length - analog);
    const analogHeight = Math.round(Math.min(Math.max(freeHeight / (analog || 1), 56), 110));
    this.width = Math.max(this.root.clientWidth - LEFT - RIGHT - READOUT, 200);
    this.lanes = shown.map((lane) => this.addLane(lane, lane.logic ? 17 : analogHeight));
    this.lanes.push(this.addEventLane());
    this.root.parentNode.style.setProperty("--print-zoom", 710 / this.root.clientWidth);
  }

  destroy() {
    for (const { plot } of this.lanes) plot.destroy();
    this.lanes = [];
    this.root.replaceChildren();
  }

  addRow(label, kind, height, options) {
    const row = this.root.appendChild(element("div", `lane ${kind}`));
    row.append(element("span", "name", label));
    const plot = new uPlot(
      {
        width: LEFT + this.width + RIGHT,
        height,
        legend: { show: false },
        cursor: { show: false },
        ...options,
        scales: { x: { time: false, range: () => [this.start, this.end] }, ...options.scales },
      },
      options.series.map(() => []),
      row,
    );
    const readout = row.appendChild(element("div", "readout"));
    readout.style.height = `${height}px`;
    return { plot, readout };
  }

  timeAxis(labelled) {
    return {
      ...AXIS,
      grid: GRID,
      size: labelled ? 20 : 0,
      space: 110,
      incrs: Array.from({ length: 45 }, (_, n) => [1, 2, 5][n % 3] * 10 ** Math.floor(n / 3)),
      values: (_, ticks) => ticks.map((tick) => (labelled ? formatTime(tick, this.end) : "")),
    };
  }

  addLane(lane, height) {
    const styles = { twin: { width: 1.4 }, captured: { width: 1.4, dash: [3, 3] }, bound: { width: 0.6, alpha: 0.6 } };
    const series = lane.series.map((signal) => ({
      stroke: signal.colour,
      points: { show: false },
      pxAlign: 0,
      fill: lane.logic && signal.role === "twin" ? "#0072b222" : undefined,
      ...styles[signal.role],
    }));
    const valueAxis = {
      ...AXIS,
      grid: GRID,
      size: LEFT,
      space: 12,
      values: (_, ticks) => ticks.map((tick) => formatQuantity(tick, lane.unit, 6)),
    };
    const { plot, readout } = this.addRow(lane.label, lane.logic ? "logic" : "analog", height, {
      padding: lane.logic ? [3, RIGHT, 2, LEFT] : [6, RIGHT, 6, 0],
      series: [{}, ...series],
      scales: { y: { range: (_, low, high) => (lane.logic ? [-0.08, 1.08] : valueRange(low, high)) } },
      axes: [this.timeAxis(false), lane.logic ? { show: false } : valueAxis],
    });
    const listed = lane.series.filter((signal) => signal.role !== "bound");
    if (listed.length > 2 * Math.floor(height / 13)) readout.style.overflowX = "auto";
    const values = listed.map((signal) => {
      const swatch = element("i", signal.role);
      swatch.style.color = signal.colour;
      const value = element("b");
      readout.appendChild(element("span")).append(swatch, `${signal.name} `, value);
      return (time) => (value.textContent = formatQuantity(signal.at(time), lane.unit));
    });
    return { plot, values, signals: lane.series };
  }

  addEventLane() {
    const { plot } = this.addRow("events", "analog", 34, {
      padding: [2, RIGHT, 0, LEFT],
      series: [{}, {}],
      scales: { y: { range: [0, 1] } },
      axes: [this.timeAxis(true), { show: false }],
      hooks: { draw: [(plot) => this.drawEvents(plot)] },
    });
    return { plot, values: [], signals: [] };
  }

  drawEvents({ ctx, bbox }) {
    const { times, kinds } = this.run.events;
    const marks = new Map();
    for (let index = lastAtMost(times, this.start - 0.5) + 1; times[index] <= this.end; index++) {
      const x = Math.round(((times[index] - this.start) / (this.end - this.start)) * bbox.width);
      if (kinds[index] !== "state" || !marks.has(x)) marks.set(x, kinds[index]);
    }
    for (const [x, kind] of marks) {
      const height = kind === "state" ? bbox.height / 2 : bbox.height;
      ctx.fillStyle = EVENT_COLOURS[kind];
      ctx.fillRect(bbox.left + x - 1, bbox.top + bbox.height - height, 2, height);
    }
  }

  show(start, end) {
    Object.assign(this, { start, end });
    const step = (end - start) / this.width;
    const offsets = [0, 0.5, 0.5, 1];
    const xs = Array.from({ length: 4 * this.width }, (_, n) => start + ((n >> 2) + offsets[n % 4]) * step);
    for (const { plot, signals } of this.lanes) {
      const ys = signals.map((signal) => signal.columns(start, end, this.width));
      plot.setData(ys.length ? [xs, ...ys] : [[start, end], [null, null]]);
    }
  }

  read(time) {
    for (const { values } of this.lanes) for (const update of values) update(time);
  }
}

// Rounding noise on a flat signal must not fill the lane.
function valueRange(low, high) {
  if (low === null) return [0, 1];
  const minSpan = 0.02 * Math.max(Math.abs(low), Math.abs(high)) || 1;
  const margin = Math.max(0.06 * (high - low), (minSpan - (high - low)) / 2);
  return [low - margin, high + margin];
}
