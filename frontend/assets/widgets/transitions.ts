/** A Markov chain's grid, with its state diagram drawn as it is typed. */

import { stateDiagram } from "../diagram/states";
import { html } from "../dom";
import { type Widget, section } from "../form/fields";
import { listGrid } from "../form/lists";

const transitions: Widget = (schema, slot, context) => {
  const picture = html("div");
  const draw = () => picture.replaceChildren(stateDiagram(context.value.spec));
  const whole = section(schema, slot, html("div", { class: "columns even" }, listGrid(schema, slot, context), picture));
  queueMicrotask(() => ["input", "paste", "click"].forEach((kind) => whole.parentElement?.addEventListener(kind, draw)));
  draw();
  return whole;
};

export default transitions;
