/** Handing the user a file that was made in the page. */

import { html } from "./dom";

export function save(content: Blob, title: string, suffix: string): void {
  const name = title.replace(/[^\p{L}\p{N}]+/gu, " ").trim().slice(0, 80) || "download";
  const href = URL.createObjectURL(content);
  html("a", { href, download: `${name}.${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
