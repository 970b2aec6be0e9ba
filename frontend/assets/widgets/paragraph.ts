/** Text of several lines. */

import { html } from "../dom";
import { type Widget, labelled } from "../form/fields";

const paragraph: Widget = (schema, slot, context) => {
  const area = html("textarea", { rows: 3, oninput: () => slot.set(area.value) }, slot.get() ?? "");
  const field = labelled(schema, slot, context, area);
  field.classList.add("wide");
  return field;
};

export default paragraph;
