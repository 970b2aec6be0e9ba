/** The cost of a failure: one number, or a distribution of which a quantile is taken. */

import { html, select } from "../dom";
import { type Widget, field, labelled } from "../form/fields";
import { type Schema, inside } from "../form/schema";

const severity: Widget = (schema, slot, context) => {
  const families = new Map(schema.oneOf![1].oneOf!.map((family) => [family.properties!.model.enum![0], family]));
  const numbers = html("div", { class: "fields" });

  function draw() {
    // The models are those of lives, but here their parameters are money, not times.
    const { model: _, ...parameters } = families.get(slot.get()?.model)?.properties ?? {};
    const plain = (title: string): Schema => ({ type: "number", title });
    const own = Object.keys(parameters).map((key) => field(plain(`Cost's ${key}`), inside(slot, key), context));
    numbers.replaceChildren(...(own.length ? own : [field(plain("Amount"), slot, context)]));
  }

  const choose = (model: string) => (slot.set(model ? { model } : undefined), draw());
  const options = [...families].map(([name, family]): [string, string] => [name, `${family.title} distribution`]);
  const chooser = select([["", "A fixed amount"], ...options], slot.get()?.model ?? "", choose);
  draw();
  return html("div", { class: "severity" }, labelled(schema, { ...slot, path: `${slot.path}.model` }, context, chooser), numbers);
};

export default severity;
