/** The results of a report: which, in what order, and the author's words on each. */

import { type Option, button, html, select } from "../dom";
import { type Widget, section } from "../form/fields";

interface Offered { id: string; label: string; finding: string }
interface Chosen { run: string; text?: string }

const results: Widget = (schema, slot, context) => {
  const offered = new Map((context as unknown as { runs: Offered[] }).runs.map((run) => [run.id, run]));
  const chosen: Chosen[] = slot.get() ?? [];
  const holder = html("div");

  function card(entry: Chosen, n: number): HTMLElement {
    const { label, finding } = offered.get(entry.run)!;
    const mover = (name: string, to: number) => {
      const move = () => {
        chosen.splice(to, 0, ...chosen.splice(n, 1));
        draw();
        holder.children[to].querySelector<HTMLElement>(`[data-move="${name}"]:enabled`)?.focus();
      };
      return button(name, move, { disabled: to < 0 || to >= chosen.length, "data-move": name, "aria-label": `${name}: ${label}` });
    };
    const remove = button("Remove", () => (chosen.splice(n, 1), draw()), { "aria-label": `Remove: ${label}` });
    const words = html("textarea", { rows: 2, placeholder: "Your words on this result", "aria-label": `Your words on ${label}` }, entry.text ?? "");
    words.addEventListener("input", () => (entry.text = words.value));
    const heading = html("div", { class: "heading" }, html("strong", {}, `${n + 1}. ${label}`), mover("Up", n - 1), mover("Down", n + 1), remove);
    return html("div", { class: "listed" }, heading, html("p", { class: "muted" }, finding), html("div", { class: "field" }, words));
  }

  function draw() {
    slot.set(chosen);
    const rest = [...offered.values()].filter((run) => !chosen.some((entry) => entry.run === run.id));
    const options = rest.map((run): Option => [run.id, run.label]);
    const adder = select([["", "Add a result…"], ...options], "", (run) => (chosen.push({ run }), draw()), { "aria-label": "Add a result" });
    holder.replaceChildren(...chosen.map(card), ...(rest.length ? [adder] : []));
  }

  draw();
  return section(schema, slot, holder);
};

export default results;
