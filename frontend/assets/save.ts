/** Handing the user a file that was made in the page. */

import { button, html } from "./dom";

export type Format = "png" | "svg";

export function save(content: Blob, title: string, suffix: string): void {
  const name = title.replace(/[^\p{L}\p{N}]+/gu, " ").trim().slice(0, 80) || "download";
  const href = URL.createObjectURL(content);
  html("a", { href, download: `${name}.${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Puts a button for each image format beside a panel's title. */
export function offerImages(panel: HTMLElement, noun: string, download: (format: Format) => unknown): void {
  const offer = (format: Format) =>
    button(format.toUpperCase(), () => download(format), { class: "quiet download", "aria-label": `Download the ${noun} as ${format.toUpperCase()}` });
  panel.querySelector(".downloads")?.append(offer("png"), offer("svg"));
}
