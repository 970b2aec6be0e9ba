/** Several names from another section of the study, in the order chosen. */

import { button, html, select } from "../../dom";
import { type Widget, labelled } from "../../form/fields";
import { asOptions, withNames } from "./offered";

const names: Widget = (schema, slot, context) =>
  withNames(schema, context, (offered) => {
    const chosen = (): string[] => [slot.get() ?? []].flat().map(String);
    const list = html("div", { class: "chosen" });
    const store = (now: string[]) => (slot.set(now.length ? now : undefined), draw());
    const adder = select([["", offered.length ? "Add…" : "None is defined yet"], ...asOptions(offered)], "", (name) => store([...chosen(), name]));
    function draw() {
      const drop = (name: string) => () => (store(chosen().filter((own) => own !== name)), adder.focus());
      list.replaceChildren(...chosen().map((name) => button(`${name} ×`, drop(name), { "aria-label": `Take ${name} out of “${schema.title}”` })));
      adder.value = "";
      for (const option of adder.options) option.disabled = chosen().includes(option.value);
    }
    const whole = labelled(schema, slot, context, adder);
    adder.after(list);
    draw();
    return whole;
  });

export default names;
