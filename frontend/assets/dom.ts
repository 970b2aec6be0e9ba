/** Building elements. Text goes in as text nodes, so users' text is never markup. */

type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: any) => void)>;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: Child[]) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: Child[]) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: string, onclick: () => void, attributes: Attributes = {}) {
  return html("button", { type: "button", class: "quiet", onclick, ...attributes }, label);
}

export type Option = [value: string, label: string];

export function select(options: Option[], chosen: string, choose: (value: string) => void, attributes: Attributes = {}) {
  const known = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  const entries = known.map(([value, label]) => html("option", { value, selected: value === chosen }, label));
  return html("select", { onchange: (event) => choose(event.target.value), ...attributes }, ...entries);
}

/** Buttons of which one is pressed. `choose` may refuse by giving false. */
export function tabs(labels: string[], first: number, choose: (index: number) => unknown) {
  const mark = (index: number) => buttons.forEach((one, n) => one.setAttribute("aria-pressed", String(n === index)));
  const buttons = labels.map((label, index) => button(label, async () => (await choose(index)) !== false && mark(index)));
  mark(first);
  return html("div", { class: "tabs" }, ...buttons);
}

/** What the server put beside an element with Django's json_script. */
export function dataIn<T>(element: Element): T {
  return JSON.parse(element.querySelector(":scope > script")!.textContent!);
}
