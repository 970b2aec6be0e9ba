/** A list as a grid of ordinary inputs, which takes a paste from a spreadsheet. Its last row is always empty. */

import { type Option, button, html, select } from "../dom";

export interface Column { title: string; options?: Option[]; readOnly?: boolean }
export interface Grid {
  label: string;
  columns: Column[];
  rows: string[][];
  firstRow?: number;
  /** Called with the rows that hold anything. They are the same arrays from call to call. */
  changed(rows: string[][]): void;
  /** The path by which the server names the nth of those rows. */
  pathOf?(row: string[], n: number): string;
}

const PAGE = 100;

/** A cell in quotes may hold separators and line ends, as spreadsheets copy it. */
function cellsIn(text: string, separator: string): string[][] {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\\n]*))(${separator}|\\n|$)`, "g");
  const rows: string[][] = [[]];
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").matchAll(cell)) {
    rows.at(-1)!.push((quoted?.replaceAll('""', '"') ?? bare).replaceAll("\n", " ").trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

export function grid({ label, columns, rows, firstRow = 1, changed, pathOf }: Grid): HTMLElement {
  const body = html("tbody");
  const pager = html("div", { class: "row" });
  let page = 0;

  const filled = (row: string[]) => row.some((cell) => cell.trim());
  const input = (row: number, column: number) => body.querySelector<HTMLElement>(`[data-cell="${row},${column}"]`);

  function labelRows() {
    const places = new Map(rows.filter(filled).map((row, n) => [row, n]));
    [...body.rows].forEach((line, n) => {
      const row = rows[page * PAGE + n];
      if (pathOf && places.has(row)) line.dataset.path = pathOf(row, places.get(row)!);
      else delete line.dataset.path;
    });
  }

  function report() {
    changed(rows.filter(filled));
    if (filled(rows.at(-1)!)) {
      rows.push(columns.map(() => ""));
      if (body.rows.length < PAGE) body.append(line(rows.length - 1));
      drawPager();
    }
    labelRows();
  }

  function paste(event: ClipboardEvent, row: number, column: number) {
    const text = event.clipboardData?.getData("text/plain").replace(/[\r\n]+$/, "") ?? "";
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const placeOf = (title: string) => columns.findIndex((own) => own.title.toLowerCase() === title.toLowerCase());
    // A spreadsheet separates by tabs. Other text is split only where its first line then names the columns.
    const isHeaded = (separator: string) => cellsIn(text.split(/[\r\n]/)[0], separator)[0].every((cell) => placeOf(cell) >= 0);
    const block = cellsIn(text, ["\t", ";", ","].find(isHeaded) ?? "\t");
    const header = block[0].map(placeOf);
    const places = header.includes(-1) ? undefined : (block.shift(), header);
    if (block.some((cells) => cells.slice(places?.length ?? columns.length - column).some(Boolean))) {
      return alert("What you pasted is wider than the grid, so nothing was changed.");
    }
    block.forEach((cells, down) => {
      const target = (rows[row + down] ??= columns.map(() => ""));
      cells.forEach((cell, across) => {
        const at = places?.[across] ?? column + across;
        const chosen = columns[at]?.options?.find((option) => option.some((word) => word.toLowerCase() === cell.toLowerCase()));
        if (columns[at] && !columns[at].readOnly) target[at] = chosen?.[0] ?? cell;
      });
    });
    report();
    draw();
    input(row, column)?.focus();
  }

  function move(event: KeyboardEvent, row: number, column: number) {
    const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    input(row + step, column)?.focus();
  }

  function cell(row: number, column: number): HTMLElement {
    const { title, options, readOnly } = columns[column];
    const attributes = { "aria-label": `${title}, row ${row + firstRow}`, "data-cell": `${row},${column}` };
    const set = (text: string) => {
      rows[row][column] = text;
      report();
    };
    if (options) return select([["", ""], ...options], rows[row][column], set, attributes);
    return html("input", {
      ...attributes,
      value: rows[row][column],
      readonly: readOnly,
      autocomplete: "off",
      oninput: (event) => set(event.target.value),
      onkeydown: (event) => move(event, row, column),
    });
  }

  function line(row: number): HTMLElement {
    const remove = () => {
      if (row < rows.length - 1) rows.splice(row, 1);
      report();
      draw();
    };
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, String(row + firstRow)),
      ...columns.map((_, column) => html("td", { onpaste: (event) => paste(event, row, column) }, cell(row, column))),
      html("td", {}, button("×", remove, { class: "link", "aria-label": `Remove row ${row + firstRow}` })),
    );
  }

  function drawPager() {
    const pages = Math.ceil(rows.length / PAGE);
    const turn = (to: number) => () => ((page = to), draw());
    pager.replaceChildren();
    if (pages < 2) return;
    pager.append(
      button("Previous", turn(page - 1), { disabled: page === 0 }),
      `Page ${page + 1} of ${pages}`,
      button("Next", turn(page + 1), { disabled: page === pages - 1 }),
      button("Last", turn(pages - 1)),
    );
  }

  function draw() {
    page = Math.min(page, Math.floor((rows.length - 1) / PAGE));
    body.replaceChildren(...rows.slice(page * PAGE, (page + 1) * PAGE).map((_, n) => line(page * PAGE + n)));
    drawPager();
    labelRows();
  }

  rows.push(columns.map(() => ""));
  draw();
  const head = html("tr", {}, html("td"), ...columns.map((column) => html("th", { scope: "col" }, column.title)), html("td"));
  const table = html("table", { "aria-label": label, style: `--columns: ${columns.length}` }, html("thead", {}, head), body);
  return html("div", { class: "sheet" }, html("div", { class: "scroll" }, table), pager);
}
