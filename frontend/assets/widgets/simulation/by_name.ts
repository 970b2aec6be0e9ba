/** One number, or one for each mode or kind of crew. */

import { html } from "../../dom";
import { type Widget, field } from "../../form/fields";
import { hints, inside } from "../../form/schema";
import { asNumber, withNames } from "./offered";

const byName: Widget = (schema, slot, context) =>
  withNames(schema, context, (offered) => {
    const isMap = () => typeof slot.get() === "object";
    const names = [...new Set([...offered, ...(isMap() ? Object.keys(slot.get()) : [])])];
    const whole = field(asNumber(schema), { ...slot, get: () => (isMap() ? undefined : slot.get()) }, context);
    const [input, each] = [whole.querySelector("input")!, html("div", { class: "parameters" })];
    const draw = () => {
      input.hidden = isMap();
      each.replaceChildren(...(isMap() ? names : []).map((name) => field({ type: "number", title: name }, inside(slot, name), context)));
    };
    const toggle = () => {
      const same = slot.get();
      slot.set(box.checked ? Object.fromEntries(same === undefined ? [] : names.map((name) => [name, same])) : undefined);
      input.value = "";
      draw();
    };
    const words = `Differs by ${(hints(schema) as { among?: string }).among === "modes" ? "mode" : "kind of crew"}`;
    const box = html("input", { type: "checkbox", checked: isMap(), onchange: toggle, "aria-label": `${words}: ${schema.title}` });
    input.after(each, names.length ? html("label", {}, box, words) : "");
    draw();
    return whole;
  });

export default byName;
