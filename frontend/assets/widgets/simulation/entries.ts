/** Cards of a few fields, each on one line. */

import { cards } from "../../form/cards";
import type { Widget } from "../../form/fields";

const entries: Widget = (schema, slot, context) => {
  const whole = cards(schema, slot, context);
  whole.classList.add("entries");
  return whole;
};

export default entries;
