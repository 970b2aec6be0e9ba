/** A list or a map of objects that are too deep for a grid, as one set of fields for each. */

import { button, html } from "../dom";
import { type Widget, fields, section } from "./fields";
import { type Schema, type Slot, hints, resolve } from "./schema";

interface Card { name: string; value: any }

export const cards: Widget = (schema, slot, context) => {
  const isMap = schema.type === "object";
  const item = resolve((isMap ? schema.additionalProperties : schema.items) as Schema, context);
  const noun = hints(schema).noun ?? "entry";
  const all: Card[] = Object.entries(slot.get() ?? {}).map(([name, value]) => ({ name, value }));
  const holder = html("div");

  const store = () => {
    const whole = isMap ? Object.fromEntries(all.map((card) => [card.name, card.value])) : all.map((card) => card.value);
    slot.set(all.length ? whole : undefined);
  };
  const taken = (name: string, own?: Card) => all.some((card) => card !== own && card.name === name);

  function nameField(card: Card, redraw: () => void): HTMLElement {
    const input = html("input", { value: card.name, required: true, autocomplete: "off", "aria-label": `Name of the ${noun}` });
    input.addEventListener("input", () => {
      // Two entries of one name would be stored as one.
      const name = input.value.trim();
      input.setCustomValidity(taken(name, card) ? `There is already one called ${name}.` : "");
      if (!name || !input.validity.valid) return;
      card.name = name;
      store();
      redraw();
    });
    return input;
  }

  function draw(card: Card, n: number): HTMLElement {
    const body = html("div");
    const redraw = () => {
      const path = `${slot.path}.${isMap ? card.name : n}`;
      const own: Slot = { path, get: () => card.value, set: (value) => ((card.value = value ?? {}), store()) };
      body.dataset.path = path;
      body.replaceChildren(fields(item, own, context));
    };
    const remove = () => (all.splice(n, 1), store(), drawAll());
    const title = isMap ? nameField(card, redraw) : html("strong", {}, `${noun[0].toUpperCase()}${noun.slice(1)} ${n + 1}`);
    redraw();
    return html("div", { class: "listed" }, html("div", { class: "row" }, title, button(`Remove this ${noun}`, remove, { class: "link" })), body);
  }

  function add() {
    let n = all.length + 1;
    while (taken(`${noun} ${n}`)) n++;
    all.push({ name: `${noun} ${n}`, value: {} });
    store();
    drawAll();
    holder.lastElementChild?.querySelector("input")?.select();
  }

  const drawAll = () => holder.replaceChildren(...all.map(draw));
  drawAll();
  return section(schema, slot, holder, button(`Add ${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`, add));
};
