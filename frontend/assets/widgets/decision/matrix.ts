/** Comparisons in pairs. Typing one judgement fills in its reverse. */

import { html } from "../../dom";
import { readNumber } from "../../form/values";
import { type Criterion, type Line, type Pairs, nameOf } from "./draft";

export const SAATY = "1 is equal, 3 moderately more, 5 strongly, 7 very strongly and 9 extremely. For less, write 1/3, 1/5 and so on.";

function reverse(text: string): string {
  const parts = text.split("/").map((part) => readNumber(part.trim()));
  if (parts.length > 2 || !parts.every((part) => typeof part === "number" && part > 0)) return "";
  const [top, bottom = 1] = parts;
  return top === 1 ? String(bottom) : `${bottom}/${top}`;
}

export function matrix<T extends Criterion | Line>(label: string, path: string, items: T[], pairs: Pairs<T>, changed: () => void): HTMLElement {
  const inputs = items.map((_, i) => items.map((_, j) => cell(i, j)));

  function put(i: number, j: number, text: string) {
    pairs.set(items[i], (pairs.get(items[i]) ?? new Map()).set(items[j], text));
    inputs[i][j].value = text;
  }

  function judge(i: number, j: number, text: string) {
    put(i, j, text);
    put(j, i, reverse(text));
  }

  function paste(event: ClipboardEvent, row: number, column: number) {
    const text = event.clipboardData?.getData("text/plain").replace(/[\r\n]+$/, "") ?? "";
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r?\n/).flatMap((line, i) => line.split("\t").map((own, j) => ({ i: row + i, j: column + j, text: own.trim() })));
    const cells = block.filter((own) => own.text);
    if (cells.some(({ i, j }) => Math.max(i, j) >= items.length)) return alert("What you pasted is larger than the matrix, so nothing was changed.");
    // Where both sides were pasted both are kept, so that a contradiction is refused and not hidden.
    for (const step of [judge, put]) for (const { i, j, text } of cells) if (i !== j) step(i, j, text);
    changed();
  }

  function cell(i: number, j: number): HTMLInputElement {
    return html("input", {
      value: i === j ? "1" : (pairs.get(items[i])?.get(items[j]) ?? ""),
      readonly: i === j,
      tabindex: i === j && -1,
      autocomplete: "off",
      "aria-label": `${nameOf(items[i])} against ${nameOf(items[j])}`,
      oninput: (event) => (judge(i, j, event.target.value), changed()),
      onpaste: (event) => paste(event, i, j),
    });
  }

  const head = html("tr", {}, html("td"), ...items.map((item) => html("th", { scope: "col" }, nameOf(item))));
  const rows = items.map((item, i) =>
    html(
      "tr",
      { "data-path": `${path}.${i}` },
      html("th", { scope: "row" }, nameOf(item)),
      ...inputs[i].map((input, j) => html("td", { "data-path": `${path}.${i}.${j}` }, input)),
    ),
  );
  const table = html("table", { "aria-label": label, style: `--columns: ${items.length}` }, html("thead", {}, head), html("tbody", {}, ...rows));
  return html("div", { class: "sheet pairs", "data-path": path }, html("div", { class: "scroll" }, table));
}
