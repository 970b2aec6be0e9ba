/** The page on which a table comes in. Each change asks the server how it now reads, and the chosen file stays chosen. */

import { html } from "../dom";

interface Reading { columns?: Record<string, string>; statuses?: Record<string, string>; ignore?: string[]; [option: string]: any }

/** After these the columns may have other names. */
const RENAMING = ["sheet", "encoding", "separator", "header_row"];
const PAUSE = 400;

export default function (form: HTMLFormElement): void {
  const panel = form.querySelector<HTMLElement>("[data-preview]")!;
  const stored = form.querySelector<HTMLInputElement>("[name=reading]")!;
  const file = form.querySelector<HTMLInputElement>("[name=file]");
  const text = form.querySelector<HTMLTextAreaElement>("[name=text]");
  const submit = form.querySelector<HTMLButtonElement>("button:not([type])")!;
  const first = stored.value || "{}";
  let reading: Reading = JSON.parse(first);
  let pending: AbortController | undefined;
  let timer = 0;

  async function send(asked: "preview" | "save") {
    if (submit.disabled) return;
    clearTimeout(timer);
    pending?.abort();
    const { signal } = (pending = new AbortController());
    stored.value = JSON.stringify(reading);
    const body = new FormData(form);
    body.set("asked", asked);
    submit.disabled = asked === "save";
    panel.classList.add("waiting");
    const answer = await fetch(location.href, { method: "POST", body, signal }).then((reply) => reply.json()).catch(() => undefined);
    if (signal.aborted) return;
    if (answer?.next) return location.assign(answer.next);
    submit.disabled = false;
    panel.classList.remove("waiting");
    show(answer?.html);
    if (asked === "save") panel.querySelector("[role=alert]")?.scrollIntoView({ block: "center" });
  }

  function show(content?: string) {
    if (content === undefined) {
      const advice = "This did not go through. Check that you are signed in. If the file has changed since you chose it, choose it again.";
      return panel.prepend(html("p", { class: "notice error", role: "alert" }, advice));
    }
    const focused = panel.contains(document.activeElement) ? document.activeElement!.id : "";
    // The server renders this from its own template, which escapes users' text.
    panel.innerHTML = content;
    if (focused) document.getElementById(focused)?.focus();
  }

  function correct(control: HTMLInputElement | HTMLSelectElement) {
    const { option, column, word } = control.dataset;
    if (option) setOption(reading, option, control.value, control.type === "number");
    else if (column !== undefined) setMeaning(reading, column, control.value);
    else if (word !== undefined) reading.statuses = withEntry(reading.statuses, word, control.value);
    send("preview");
  }

  panel.addEventListener("change", ({ target }) => "onRequest" in (target as HTMLElement).dataset || correct(target as HTMLInputElement));
  panel.addEventListener("keydown", (event) => {
    // Enter in one of these boxes corrects the reading, and must not save.
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    correct(event.target);
  });
  panel.addEventListener("click", ({ target }) => {
    const { answer, reset, use } = (target as HTMLElement).dataset;
    if (use) return correct(document.getElementById(use) as HTMLInputElement);
    if (answer === undefined && reset === undefined) return;
    reading = answer ? withAnswer(reading, JSON.parse(answer)) : {};
    send("preview");
  });
  file?.addEventListener("change", () => {
    reading = JSON.parse(first);
    if (file.value) text!.value = "";
    send("preview");
  });
  text?.addEventListener("input", () => {
    if (file!.value) reading = JSON.parse(first);
    file!.value = "";
    clearTimeout(timer);
    timer = setTimeout(() => send("preview"), PAUSE);
  });
  for (const field of form.querySelectorAll("[name=parent], [name=time], [name=time_unit]")) {
    field.addEventListener("change", () => send("preview"));
  }
  form.addEventListener("submit", (event) => (event.preventDefault(), send("save")));
  if (!file || file.value || text!.value) send("preview");
}

function withEntry(entries: Record<string, string> = {}, key: string, value: string) {
  return Object.fromEntries([...Object.entries(entries).filter(([own]) => own !== key), ...(value ? [[key, value]] : [])]);
}

function setOption(reading: Reading, option: string, value: string, isNumber: boolean) {
  const stale = [...(RENAMING.includes(option) ? ["columns", "ignore"] : []), ...(option === "sheet" ? ["header_row", "last_row"] : [])];
  for (const name of [option, ...stale]) delete reading[name];
  if (value) reading[option] = isNumber ? Number(value) : value;
}

function setMeaning(reading: Reading, column: string, meaning: string) {
  reading.columns = Object.fromEntries(Object.entries(reading.columns ?? {}).filter(([, name]) => name !== column));
  reading.ignore = (reading.ignore ?? []).filter((name) => name !== column);
  if (meaning === "ignore") reading.ignore.push(column);
  else if (meaning) reading.columns[meaning] = column;
}

function withAnswer(reading: Reading, answer: Reading): Reading {
  return {
    ...reading,
    ...answer,
    columns: { ...reading.columns, ...answer.columns },
    statuses: { ...reading.statuses, ...answer.statuses },
    ignore: [...(reading.ignore ?? []), ...(answer.ignore ?? [])],
  };
}
