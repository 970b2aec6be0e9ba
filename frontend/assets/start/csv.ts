/** A button that saves its table as CSV, written as the reader's own spreadsheet expects it. */

import { dataIn } from "../dom";
import { save } from "../save";

type Cell = string | number | null;
// Without this mark, Excel reads UTF-8 in the system's old code page.
const UTF8_MARK = "\ufeff";

function csv(rows: Cell[][]): string {
  // Where the comma is the decimal sign, Excel parts columns by semicolons.
  const decimalComma = (0.5).toLocaleString(navigator.language).includes(",");
  const written = (cell: Cell) => {
    if (typeof cell === "number") return decimalComma ? String(cell).replace(".", ",") : String(cell);
    // A spreadsheet would run such text as a formula, even in quotes.
    const inert = cell && /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
    return inert ? `"${inert.replaceAll('"', '""')}"` : "";
  };
  return rows.map((row) => `${row.map(written).join(decimalComma ? ";" : ",")}\r\n`).join("");
}

export default function offerCsv(button: HTMLElement): void {
  button.addEventListener("click", () => {
    const { title, rows } = dataIn<{ title: string; rows: Cell[][] }>(button);
    save(new Blob([UTF8_MARK, csv(rows)], { type: "text/csv;charset=utf-8" }), title, "csv");
  });
}
