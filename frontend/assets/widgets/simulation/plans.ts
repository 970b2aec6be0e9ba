/** Plans, each built by choosing what to change and giving its new value in the study's own kind of field. */

import { type Option, button, html, select } from "../../dom";
import { cards } from "../../form/cards";
import { type Widget, field, widgets } from "../../form/fields";
import { type Schema, resolve } from "../../form/schema";
import { type Change, NOUNS, changesOf, fieldsAt, placeTitle, places, planOf, schemaAt, valueAt } from "./changes";
import { following, taskNames } from "./offered";

const [NEW_TASK, LEAVE_OUT] = ["new task", "leave out"];

const plan: Widget = (_, slot, context) => {
  const spec = () => context.value.spec;
  let changes = changesOf(slot.get(), spec());
  const list = html("div", { class: "fields" });
  const store = () => slot.set(planOf(changes));

  function drawn(change: Change): HTMLElement {
    const { path } = change;
    const schema = schemaAt(path, context);
    const drop = button("Undo this change", () => ((changes = changes.filter((own) => own !== change)), store(), draw()), { class: "link" });
    if (!schema) {
      const words = change.value === null && path.length === 2 && NOUNS[path[0]] ? `${placeTitle(path)} is left out.` : `${path.join(" › ")} is changed, as the Text tab shows.`;
      return html("div", { class: "change" }, html("p", {}, words), drop);
    }
    const title = `${path.length > 1 ? `${placeTitle(path.slice(0, -1))}: ` : ""}${resolve(schema, context).title}`;
    // A life model may be changed in part.
    const usual = valueAt(path, spec());
    if (usual?.model && change.value && typeof change.value === "object" && !change.value.model) change.value = { ...usual, ...change.value };
    const own = { path: [slot.path, ...path].join("."), get: () => change.value ?? undefined, set: (value: unknown) => ((change.value = value), store()) };
    return html("div", { class: "change" }, field({ ...schema, title, description: "" }, own, context), drop);
  }

  function add(place: string[], key: string): void {
    const leftOut = key === LEAVE_OUT;
    const path = leftOut ? place : [...place, key];
    const within = (outer: string[], inner: string[]) => outer.every((part, n) => part === inner[n]);
    changes = [...changes.filter((own) => !within(own.path, path) && !within(path, own.path)), { path, value: leftOut ? null : valueAt(path, spec()) }];
    store();
    draw();
  }

  function freshTask(): string[] {
    const taken = [...taskNames(spec()), ...changes.map((own) => own.path[1])];
    let n = 1;
    while (taken.includes(`added task ${n}`)) n++;
    return ["maintenance", `added task ${n}`];
  }

  function adder(all: string[][]): HTMLElement {
    const second = html("span");
    const offer = (chosen: string) => {
      if (chosen === NEW_TASK) return add(freshTask(), "every");
      if (!chosen) return second.replaceChildren();
      const place: string[] = JSON.parse(chosen);
      const options = Object.entries(fieldsAt(place, context)).map(([key, own]): Option => [key, resolve(own, context).title!]);
      if (place[0] === "maintenance" && taskNames(spec()).includes(place[1])) options.push([LEAVE_OUT, "Leave it out"]);
      const inputs = select([["", "Which input?"], ...options], "", (key) => (add(place, key), (inputs.value = "")), { "aria-label": "Input to change" });
      second.replaceChildren(inputs);
    };
    const options = all.map((place): Option => [JSON.stringify(place), placeTitle(place)]);
    return html("div", { class: "row adder" }, select([["", "Change…"], [NEW_TASK, "Add a task"], ...options], "", offer, { "aria-label": "What to change" }), second);
  }

  const offered = () => {
    const all = [...places(spec()), ...changes.filter((own) => own.path.length === 3).map((own) => own.path.slice(0, 2))];
    // A plan that gives its own list of tasks cannot also change them by name.
    const listed = changes.some((own) => own.path.length === 1 && own.path[0] === "maintenance");
    return [...new Map(all.map((place) => [JSON.stringify(place), place])).values()].filter((place) => !listed || place[0] !== "maintenance");
  };
  const draw = () => list.replaceChildren(...changes.map(drawn));
  draw();
  return html("div", { class: "wide" }, list, following(offered, adder));
};

/** `cards` draws each plan as an object of fields. Here there is one field, which stands for the whole plan. */
const plans: Widget = (schema, slot, context) => {
  widgets.simulationPlan = (own, inner, outer) => plan(own, { ...inner, path: inner.path.replace(/\.changes$/, "") }, outer);
  const mapped = (all: object | undefined, change: (value: any) => unknown) => all && Object.fromEntries(Object.entries(all).map(([name, own]) => [name, change(own)]));
  const wrapped = { ...slot, get: () => mapped(slot.get(), (changes) => ({ changes })), set: (all?: object) => slot.set(mapped(all, (own) => own.changes ?? {})) };
  const item: Schema = { properties: { changes: { "x-form": { widget: "simulationPlan" } } } };
  return cards({ ...schema, additionalProperties: item, "x-form": { noun: "plan" } }, wrapped, context);
};

export default plans;
