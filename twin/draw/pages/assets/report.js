"use strict";
// The cursor, the zoom and the keys.

const MIN_SPAN_NS = 20;
const byId = (id) => document.getElementById(id);

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (char) => char.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const run = await new Response(stream).json();
  for (const lane of run.lanes) lane.series = lane.series.map((series) => new Signal(series));
  run.events.times = timesFrom(run.events.deltas);
  run.events.kinds = run.events.kind.map((index) => run.strings[index]);
  return run;
}

class Player {
  constructor(run, svg) {
    this.run = run;
    this.waveforms = new Waveforms(byId("lanes"), run);
    this.chart = new Statechart(byId("charts"), svg, byId("active"), run);
    [this.start, this.end] = [0, run.end];
    byId("choices").replaceChildren(...run.lanes.map((lane) => this.choice(lane)));
    const { kinds } = run.events;
    const first = [kinds.indexOf("failure"), kinds.indexOf("fault")].find((index) => index >= 0);
    this.time = run.end;
    this.rebuild();
    if (first === undefined) this.goToTime(run.end);
    else this.goToEvent(first);
  }

  choice(lane) {
    const box = Object.assign(element("input"), { type: "checkbox", checked: lane.shown });
    box.onchange = () => {
      lane.shown = box.checked;
      this.rebuild();
    };
    const label = element("label");
    label.append(box, ` ${lane.label}`);
    return label;
  }

  rebuild() {
    this.waveforms.build();
    Object.assign(byId("stage").style, { left: `${LEFT}px`, width: `${this.waveforms.width}px` });
    this.view(this.start, this.end - this.start);
    this.waveforms.read(this.time);
  }

  view(start, span) {
    this.start = Math.max(0, Math.min(start, this.run.end - span));
    this.end = this.start + span;
    this.waveforms.show(this.start, this.end);
    this.placeCursor();
  }

  // Without an anchor time to keep in place, the zoom centres on the cursor.
  zoom(factor, anchor) {
    const before = this.end - this.start;
    const span = Math.min(Math.max(before * factor, MIN_SPAN_NS), this.run.end);
    if (anchor === undefined) this.view(this.time - span / 2, span);
    else this.view(anchor - (span * (anchor - this.start)) / before, span);
  }

  placeCursor() {
    const fraction = (this.time - this.start) / (this.end - this.start);
    byId("cursor").hidden = fraction < 0 || fraction > 1;
    byId("cursor").style.left = `${100 * fraction}%`;
  }

  goToTime(time) {
    time = Math.round(Math.max(0, Math.min(time, this.run.end)));
    this.go(time, lastAtMost(this.run.events.times, time));
  }

  goToEvent(index) {
    if (!(index in this.run.events.kinds)) return;
    this.go(this.run.events.times[index], index);
    this.chart.reveal(this.chart.transitionOf(index));
  }

  // Several events may share a nanosecond, so the cursor is a time and an event.
  go(time, index) {
    Object.assign(this, { time, index });
    const { events, strings } = this.run;
    const span = this.end - this.start;
    if (time < this.start || time > this.end) this.view(time - span / 2, span);
    this.placeCursor();
    this.waveforms.read(time);
    this.chart.show(index, this.isAtEvent());
    const place = `event ${(index + 1).toLocaleString("en")} of ${events.times.length.toLocaleString("en")}`;
    const earlier = `${formatTime(time - events.times[index])} after ${place}`;
    byId("time").textContent = formatTime(time);
    byId("count").textContent = index < 0 ? "before any event" : this.isAtEvent() ? place : earlier;
    byId("event").textContent = strings[events.text[index]] ?? "";
    byId("event").className = events.kinds[index] ?? "";
    byId("why").textContent = strings[events.why[index]] ?? "";
  }

  isAtEvent() {
    return this.run.events.times[this.index] === this.time;
  }

  step(direction, keyEventsOnly) {
    let index = this.index + (direction < 0 && !this.isAtEvent() ? 0 : direction);
    while (keyEventsOnly && this.run.events.kinds[index] === "state") index += direction;
    this.goToEvent(index);
  }

  // Returns whether the key is bound.
  press(key, shifted) {
    const actions = {
      ArrowLeft: () => this.step(-1, shifted),
      ArrowRight: () => this.step(1, shifted),
      Home: () => this.goToTime(0),
      End: () => this.goToTime(this.run.end),
      "+": () => this.zoom(0.25),
      "=": () => this.zoom(0.25),
      "-": () => this.zoom(4),
      0: () => this.view(0, this.run.end),
    };
    actions[key]?.();
    return key in actions;
  }

  timeAt(pointer) {
    const { left, width } = byId("stage").getBoundingClientRect();
    const fraction = Math.max(0, Math.min((pointer.clientX - left) / width, 1));
    return this.start + fraction * (this.end - this.start);
  }
}

let player;

async function openRun(number) {
  document.body.removeAttribute("data-ready");
  const { chart, packed } = JSON.parse(byId("data").textContent)[number];
  const run = await unpack(packed);
  if (number !== byId("run").selectedIndex) return;
  for (const part of document.querySelectorAll("[data-run]")) part.hidden = +part.dataset.run !== number;
  const panes = [...byId("charts").children];
  panes.forEach((pane, index) => (pane.hidden = index !== chart));
  player?.waveforms.destroy();
  player = new Player(run, panes[chart].querySelector("svg"));
  document.body.dataset.ready = number;
}

function listen() {
  const stage = byId("stage");
  let grabbed;
  stage.onpointerdown = (event) => {
    stage.setPointerCapture(event.pointerId);
    grabbed = event.shiftKey || event.button === 1 ? player.timeAt(event) : undefined;
    stage.onpointermove(event);
  };
  stage.onpointermove = (event) => {
    if (!stage.hasPointerCapture(event.pointerId)) return;
    if (grabbed === undefined) player.goToTime(player.timeAt(event));
    else player.view(player.start + grabbed - player.timeAt(event), player.end - player.start);
  };
  stage.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 33 : 1);
    player.zoom(2 ** Math.max(-1, Math.min(pixels / 120, 1)), player.timeAt(event));
  };
  document.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (player?.press(event.key, event.shiftKey)) event.preventDefault();
  };
  document.onclick = ({ target }) => {
    const { press, shifted, time, state } = target.closest("[data-press], [data-time], [data-state]")?.dataset ?? {};
    if (press) player.press(press, shifted !== undefined);
    if (time) player.goToTime(+time);
    if (state) player.chart.reveal(state);
  };
  byId("run").onchange = () => openRun(byId("run").selectedIndex);
  window.onresize = () => player?.rebuild();
}

listen();
openRun(byId("run").selectedIndex);
