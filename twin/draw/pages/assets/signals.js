"use strict";
// Piecewise-linear signals, and numbers with SI prefixes. Times are ns.

function timesFrom(deltas) {
  let time = 0;
  return Float64Array.from(deltas, (delta) => (time += delta));
}

// The index of the last item that is at most `value`, or -1.
function lastAtMost(sorted, value) {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

class Signal {
  constructor({ deltas, values, ...style }) {
    Object.assign(this, style);
    this.times = timesFrom(deltas);
    this.values = Float64Array.from(values, (value) => value ?? NaN);
  }

  // The value after any step at that time; NaN where there is none.
  at(time, index = lastAtMost(this.times, time)) {
    const { times, values } = this;
    if (index < 0) return NaN;
    if (time === times[index]) return values[index];
    const fraction = (time - times[index]) / (times[index + 1] - times[index]);
    return values[index] + fraction * (values[index + 1] - values[index]);
  }

  // Each column's first value and both extremes, so that no pulse is too short to be seen.
  columns(start, end, count) {
    const { times, values } = this;
    const points = [];
    let index = lastAtMost(times, start - 1e-3);
    for (let column = 0; column < count; column++) {
      const until = start + ((column + 1) * (end - start)) / count;
      const first = this.at(start + (column * (end - start)) / count, index);
      let [low, high] = first === first ? [first, first] : [Infinity, -Infinity];
      while (times[index + 1] <= until) {
        const value = values[++index];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      const last = this.at(until, index);
      if (low > high) points.push(null, null, null, null);
      else {
        const [early, late] = last < first ? [high, low] : [low, high];
        points.push(first === first ? first : early, early, late, last === last ? last : late);
      }
    }
    return points;
  }
}

function formatTime(ns, scale = ns) {
  const units = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"], [1, "ns"]];
  const [size, unit] = units.find(([size]) => scale >= size) ?? units[3];
  return ns ? `${+(ns / size).toFixed(Math.log10(size))} ${unit}` : "0 s";
}

function formatQuantity(value, unit, digits = 4) {
  if (value !== value) return "–";
  const rounded = +value.toPrecision(digits);
  const scaled = unit && !unit.includes("°") && rounded;
  const step = scaled ? Math.floor(Math.log10(Math.abs(rounded)) / 3) : 0;
  if (step < -4) return `0 ${unit}`;
  const prefix = ["p", "n", "µ", "m", "", "k", "M", "G"][Math.min(step, 3) + 4];
  return `${+(rounded / 1000 ** Math.min(step, 3)).toPrecision(digits)} ${prefix}${unit}`.trim();
}

function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}
