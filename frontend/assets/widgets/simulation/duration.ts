/** A time that is a fixed number or a life model. */

import { type Option, html, select } from "../../dom";
import { type Widget, field } from "../../form/fields";
import { inside, titleOf } from "../../form/schema";
import { asNumber } from "./offered";

const duration: Widget = (schema, slot, context) => {
  const models = schema.oneOf!.find((form) => form.oneOf)!.oneOf!;
  const families = new Map(models.map((family) => [family.properties!.model.enum![0], family]));
  const number = { ...slot, get: () => (typeof slot.get() === "object" ? undefined : slot.get()) };
  const whole = field(asNumber(schema), number, context);
  const [input, parameters] = [whole.querySelector("input")!, html("div", { class: "parameters" })];
  const draw = () => {
    const { model: _, ...own } = families.get(slot.get()?.model)?.properties ?? {};
    input.hidden = families.has(slot.get()?.model);
    parameters.replaceChildren(...Object.entries(own).map(([key, part]) => field({ ...part, title: key }, inside(slot, key), context)));
  };
  const choose = (model: string) => {
    input.value = "";
    slot.set(model ? { model } : undefined);
    draw();
  };
  const options = [...families].map(([name, family]): Option => [name, family.title!]);
  const chooser = select([["", "Fixed"], ...options], slot.get()?.model ?? "", choose, { "aria-label": `${schema.title}: fixed or random`, title: titleOf(schema, context) });
  const pair = html("div", { class: "pair" });
  input.replaceWith(pair);
  pair.append(input, chooser);
  pair.after(parameters);
  draw();
  return whole;
};

export default duration;
