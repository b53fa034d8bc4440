"use strict";
// Highlights the states that are active after a given event, and the transition that it took.

class Statechart {
  constructor(pane, svg, list, run) {
    Object.assign(this, { pane, svg, list, run });
    this.shapes = new Map();
    for (const group of svg.querySelectorAll("[data-key]")) {
      for (const key of group.dataset.key.split(" ")) {
        this.shapes.set(key, [...(this.shapes.get(key) ?? []), group]);
      }
    }
    this.moves = run.instances.map(() => []);
    run.events.instance.forEach((instance, index) => this.moves[instance]?.push(index));
  }

  leafOf(number, index) {
    const move = this.moves[number][lastAtMost(this.moves[number], index)];
    return this.run.strings[this.run.events.leaf[move]] ?? this.run.instances[number].initial;
  }

  show(index, isAtEvent) {
    for (const group of this.svg.querySelectorAll(".lit, .taken")) group.removeAttribute("class");
    for (const label of this.svg.querySelectorAll(".who")) label.remove();
    const byState = new Map();
    const badges = this.run.instances.map((instance, number) => {
      const name = this.leafOf(number, index);
      const { keys, fault } = instance.leaves[name];
      for (const key of keys) this.mark(key, "lit");
      this.mark(keys.at(-1), "leaf", ...(fault ? ["fault"] : []));
      byState.set(keys.at(-1), [...(byState.get(keys.at(-1)) ?? []), instance]);
      const badge = element("span", fault ? "fault" : "", `${instance.name}: `);
      badge.append(element("b", "", name));
      badge.dataset.state = keys.at(-1);
      return badge;
    });
    this.list.replaceChildren(...badges);
    for (const [key, instances] of byState) this.labelInstances(key, instances);
    if (isAtEvent) this.mark(this.transitionOf(index), "taken");
  }

  transitionOf(index) {
    return this.run.strings[this.run.events.transition[index]];
  }

  mark(key, ...classes) {
    for (const group of this.shapes.get(key) ?? []) group.classList.add(...classes);
  }

  // A region is drawn once, so say which channels and chips are in each of its states.
  labelInstances(key, instances) {
    const chips = [...new Set(instances.map((instance) => instance.chip))];
    const channelsOf = (chip) => instances.filter((c) => c.chip === chip && c.channel).map((c) => c.channel);
    const text = chips.map((chip) => `${chip} ${channelsOf(chip)}`.trim()).join("; ");
    const box = this.shapes.get(key)?.[0].querySelector("rect");
    if (!text || !box) return;
    const label = document.createElementNS(this.svg.namespaceURI, "text");
    label.setAttribute("class", "who");
    label.setAttribute("x", box.x.baseVal.value + box.width.baseVal.value - 8);
    label.setAttribute("y", box.y.baseVal.value + 1);
    label.textContent = text;
    this.svg.append(label);
  }

  // Scrolls only the chart's own pane, and only if the shape is out of sight.
  reveal(key) {
    const shape = this.shapes.get(key)?.at(-1)?.getBoundingClientRect();
    const pane = this.pane.getBoundingClientRect();
    if (!shape) return;
    if (shape.top < pane.top + 40 || shape.bottom > pane.bottom - 40) {
      this.pane.scrollTop += (shape.top + shape.bottom - pane.top - pane.bottom) / 2;
    }
    if (shape.left < pane.left || shape.right > pane.right) {
      this.pane.scrollLeft += (shape.left + shape.right - pane.left - pane.right) / 2;
    }
  }
}
