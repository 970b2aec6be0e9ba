/** The questionnaire, one asset and one scenario at a time, with the measures that refer to them. */

import { button, html, select, tabs } from "../dom";
import { type Widget, section } from "../form/fields";
import { type Slot, hints, inside } from "../form/schema";
import { written } from "../form/values";
import { studyOf, unlessEmpty } from "../form/whole";
import { measureGrid } from "./exposure/measures";
import { type Scale, isScores, numberInput, questionnaire } from "./exposure/questionnaire";

const namesIn = (map: Slot) => Object.keys(map.get() ?? {});
const titled = (title: string, slot: Slot, control: HTMLElement, help: string) =>
  html("div", { class: "field", "data-path": slot.path }, html("label", {}, html("strong", {}, title), control), html("small", {}, help));

function added(map: Slot, noun: string): string {
  let n = namesIn(map).length + 1;
  while (namesIn(map).includes(`${noun} ${n}`)) n++;
  inside(map, `${noun} ${n}`).set({});
  return `${noun} ${n}`;
}

function remove(map: Slot, name: string): void {
  inside(map, name).set(undefined);
  map.set(unlessEmpty(map.get()));
}

/** A field that renames one entry of a map, keeping its place. */
function nameInput(map: Slot, name: string, noun: string, renamed: (from: string, to: string) => void): HTMLElement {
  const oninput = () => {
    const to = input.value.trim();
    input.setCustomValidity(to !== name && namesIn(map).includes(to) ? `There is already one called ${to}.` : "");
    if (!to || !input.validity.valid) return;
    map.set(Object.fromEntries(Object.entries(map.get()).map(([key, value]) => [key === name ? to : key, value])));
    renamed(name, to);
    name = to;
  };
  const input: HTMLInputElement = html("input", { value: name, required: true, autocomplete: "off", "aria-label": `Name of the ${noun}`, oninput });
  return input;
}

const exposure: Widget = (schema, assets, context) => {
  const { scales } = hints(schema) as { scales: Record<string, [string, Scale][]> };
  const scalesOf = (aspect: string) => Object.fromEntries(scales[aspect]);
  const study = studyOf(assets, context);
  const measures = measureGrid(inside(study, "measures"), assets, scalesOf("vulnerability"), context);
  const [assetTabs, assetName, scenarioTabs, scenarioName, body] = [html("div", { class: "row" }), ...[1, 2, 3].map(() => html("div", { class: "row" })), html("div")];
  const card = html("div", { class: "asset" }, assetName, scenarioTabs, scenarioName, body);
  const extra: Record<string, Set<string>> = { attractiveness: new Set(), vulnerability: new Set(), threat: new Set() };
  // The scenario is empty for the asset's own answers.
  let [asset, scenario] = [namesIn(assets)[0] ?? "", ""];
  const scenarios = () => inside(inside(assets, asset), "scenarios");

  function drawAnswers(threatScored?: boolean) {
    const own = scenario ? inside(scenarios(), scenario) : inside(assets, asset);
    const usual = (scenario && assets.get()[asset]) || {};
    const [threat, consequence] = [inside(own, "threat"), inside(own, "consequence")];
    const ask = (key: string, title: string) =>
      questionnaire({ title, scales: scalesOf(key), answers: inside(own, key), inherited: usual[key], weights: inside(study, "weights"), extra: extra[key] });
    const scored = threatScored ?? isScores(threat.get() ?? usual.threat);
    const choose = (way: string) => (threat.set(undefined), drawAnswers(!!way));
    const way = select([["", "A number"], ["scored", "Scores"]], scored ? "scored" : "", choose, { "aria-label": "Threat is given as" });
    const frequency = numberInput(threat, "Threat", isScores(usual.threat) ? "" : written(usual.threat));
    body.dataset.path = own.path;
    body.replaceChildren(
      html(
        "div",
        { class: "fields" },
        titled("Consequence", consequence, numberInput(consequence, "Consequence", written(usual.consequence)), "The loss if harm is done, in one unit for all assets."),
        titled("Threat is given as", { ...threat, path: `${own.path}.way` }, way, "Use the same way for all assets."),
        !scored && titled("Threat", threat, frequency, "Events expected in a year."),
      ),
      scored ? ask("threat", "Threat") : "",
      ask("attractiveness", "Attractiveness"),
      ask("vulnerability", "Vulnerability"),
    );
  }

  function drawTabs() {
    const [names, cases] = [namesIn(assets), ["", ...(asset ? namesIn(scenarios()) : [])]];
    const add = (next: () => void, field: HTMLElement) => () => (next(), field.querySelector("input")!.select());
    assetTabs.replaceChildren(
      tabs(names, names.indexOf(asset), (n) => show(names[n])),
      button("Add an asset", add(() => show(added(assets, "asset")), assetName), { class: "link" }),
    );
    scenarioTabs.replaceChildren(
      cases.length > 1 ? tabs(cases.map((name) => name || "Common to all scenarios"), cases.indexOf(scenario), (n) => show(asset, cases[n])) : "",
      button("Add a threat scenario", add(() => show(asset, added(scenarios(), "scenario")), scenarioName), { class: "link" }),
    );
  }

  function show(nextAsset = "", nextScenario = "") {
    [asset, scenario] = [nextAsset, nextScenario];
    card.hidden = !asset;
    drawTabs();
    measures.draw();
    if (!asset) return assetName.replaceChildren();
    const redraw = () => (drawTabs(), drawAnswers());
    assetName.replaceChildren(
      nameInput(assets, asset, "asset", (from, to) => ((asset = to), measures.rename(from, to), redraw())),
      button("Remove this asset", () => confirm(`Remove ${asset} and its scores?`) && (remove(assets, asset), show(namesIn(assets)[0])), { class: "link" }),
    );
    // The asset may be renamed while this field is shown, so its scenarios are looked up afresh.
    const current: Slot = { path: "", get: () => scenarios().get(), set: (value) => scenarios().set(value) };
    const scenarioFields = () => [
      nameInput(current, scenario, "scenario", (from, to) => ((scenario = to), measures.rename(from, to, asset), redraw())),
      button("Remove this scenario", () => (remove(current, scenario), show(asset)), { class: "link" }),
      html("small", {}, "Give only what differs from the common answers, which are shown in grey."),
    ];
    scenarioName.replaceChildren(...(scenario ? scenarioFields() : []));
    drawAnswers();
  }

  context.revealers.set("exposure", (path) => {
    const under = (map: Slot) => namesIn(map).find((name) => `${path}.`.startsWith(`${map.path}.${name}.`));
    const faulty = under(assets);
    if (faulty) show(faulty, under(inside(inside(assets, faulty), "scenarios")));
  });
  // The measures offer whatever assets and criteria are scored.
  for (const kind of ["input", "click"]) card.addEventListener(kind, measures.draw);
  show(asset);
  const about = { title: "Measures", description: "What could be done, what it costs, and by how many points it would lower an asset's scores." };
  return html("div", { class: "wide" }, section(schema, assets, assetTabs, card), section(about, inside(study, "measures"), measures.element));
};

export default exposure;
