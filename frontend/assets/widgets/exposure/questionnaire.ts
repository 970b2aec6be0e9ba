/** One aspect's criteria, each with its described scale, its score and its weight. */

import { button, html } from "../../dom";
import { type Slot, inside } from "../../form/schema";
import { readNumber, written } from "../../form/values";
import { unlessEmpty } from "../../form/whole";

export interface Scale { title: string; scale: string[]; part_of?: string }
export type Scales = Record<string, Scale>;
export interface Questions {
  title: string;
  scales: Scales;
  answers: Slot;
  /** The answers that count where none is given here. */
  inherited: any;
  weights: Slot;
  /** Criteria of the user's own, which every asset is asked about. */
  extra: Set<string>;
}

const ANCHORS = [0, 5, 10];
export const isScores = (value: unknown): value is Record<string, any> => !!value && typeof value === "object";

/** A field of a map that goes when its last field does. */
export function sparse(parent: Slot, key: string): Slot {
  const scores = () => (isScores(parent.get()) ? parent.get() : {});
  return inside({ path: parent.path, get: scores, set: (value) => parent.set(unlessEmpty(value)) }, key);
}

export function numberInput(slot: Slot, label: string, placeholder = "", after = () => {}): HTMLInputElement {
  const oninput = () => (slot.set(input.value.trim() ? readNumber(input.value.trim()) : undefined), after());
  const value = isScores(slot.get()) ? "" : written(slot.get());
  const input: HTMLInputElement = html("input", { value, placeholder, inputmode: "decimal", autocomplete: "off", "aria-label": label, oninput });
  return input;
}

export function questionnaire({ title, scales, answers, inherited, weights, extra }: Questions): HTMLElement {
  const body = html("tbody");
  const opened = new Set<string>();

  function anchors(own: Scale, slot: Slot, usual: unknown): HTMLElement[] {
    const mark = () => {
      const score = slot.get() ?? usual;
      buttons.forEach((one, n) => one.setAttribute("aria-pressed", String(typeof score === "number" && Math.abs(score - ANCHORS[n]) <= 2.5)));
    };
    const input = numberInput(slot, `Score of ${own.title}`, isScores(usual) ? "" : written(usual), mark);
    const choose = (n: number) => () => (slot.set(ANCHORS[n]), (input.value = String(ANCHORS[n])), mark());
    // The score's own field serves the keyboard, which would otherwise stop three more times on each row.
    const buttons = own.scale.map((words, n) => button(words, choose(n), { class: "anchor", tabindex: -1 }));
    input.setAttribute("aria-description", own.scale.map((words, n) => `${ANCHORS[n]}: ${words}.`).join(" "));
    mark();
    return [...buttons.map((one) => html("td", {}, one)), html("td", {}, input)];
  }

  function row(key: string, slot: Slot, cells: HTMLElement[], toggle?: HTMLElement, isPart = false): HTMLElement {
    const name = scaleOf(key).title;
    const weight = html("td", { "data-path": `${weights.path}.${key}` }, numberInput(sparse(weights, key), `Weight of ${name}`, "1"));
    return html("tr", { "data-path": slot.path, class: isPart && "part" }, html("th", { scope: "row" }, name, toggle), ...cells, weight);
  }

  const scaleOf = (key: string): Scale => (Object.hasOwn(scales, key) ? scales[key] : { title: key, scale: ["Best for you", "Middling", "Worst for you"] });

  function rows(key: string): HTMLElement[] {
    const [slot, usual] = [sparse(answers, key), inherited?.[key]];
    const given = [slot.get(), usual].filter(isScores).flatMap(Object.keys);
    const parts = [...new Set([...Object.keys(scales).filter((part) => scales[part].part_of === key), ...given])];
    const byParts = opened.has(key) || isScores(slot.get() ?? usual);
    const turn = () => {
      // The whole's score becomes that of each part, and the parts' mean that of the whole.
      const [now, all] = [slot.get(), Object.values({ ...(isScores(usual) && usual), ...(isScores(slot.get()) && slot.get()) }).map(Number)];
      if (byParts) slot.set(all.length ? Math.round((10 * all.reduce((a, b) => a + b)) / all.length) / 10 || 0 : undefined);
      else slot.set(now === undefined ? undefined : Object.fromEntries(parts.map((part) => [part, now])));
      opened[byParts ? "delete" : "add"](key);
      draw();
    };
    const words = byParts ? "as a whole" : "by parts";
    const toggle = parts.length ? button(words, turn, { class: "link", "aria-label": `Score ${scaleOf(key).title} ${words}` }) : undefined;
    if (!byParts) return [row(key, slot, anchors(scaleOf(key), slot, usual), toggle)];
    const partRow = (part: string) => row(part, sparse(slot, part), anchors(scaleOf(part), sparse(slot, part), usual?.[part]), undefined, true);
    return [row(key, slot, [html("td", { colspan: 4, class: "muted" }, "The weighted mean of its parts")], toggle), ...parts.map(partRow)];
  }

  function draw() {
    const offered = Object.keys(scales).filter((key) => !scales[key].part_of);
    for (const key of [answers.get(), inherited].filter(isScores).flatMap(Object.keys)) extra.add(key);
    body.replaceChildren(...[...new Set([...offered, ...extra])].flatMap(rows));
  }

  const name = html("input", { placeholder: "A criterion of your own", "aria-label": `A further criterion of ${title.toLowerCase()}` });
  const add = () => name.value.trim() && (extra.add(name.value.trim()), (name.value = ""), draw());
  const head = html("tr", {}, ...[title, ...ANCHORS.map(String), "Score", "Weight"].map((words) => html("th", { scope: "col" }, words)));
  const table = html("table", { "aria-label": title }, html("thead", {}, head), body);
  draw();
  return html(
    "div",
    { class: "questions", "data-path": answers.path },
    html("div", { class: "scroll" }, table),
    html("div", { class: "row" }, name, button("Add criterion", add)),
  );
}
