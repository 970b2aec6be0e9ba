/** A diagram as an image file, folded as it is on the page. */

import { type Format, save } from "../save";

// Away from the page there is no style sheet, so each shape carries these itself.
const STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "font-size", "font-family", "text-anchor"];
// Browsers refuse a much larger canvas.
const LONGEST_SIDE = 8000;

function standalone(picture: SVGSVGElement, width: number, height: number): Blob {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("*");
  picture.querySelectorAll("*").forEach((shape, n) => {
    const style = getComputedStyle(shape);
    copies[n].removeAttribute("style");
    for (const name of STYLES) copies[n].setAttribute(name, style.getPropertyValue(name));
  });
  copy.querySelectorAll(".toggle").forEach((toggle) => toggle.remove());
  for (const [name, value] of Object.entries({ width, height, style: "background: #fff" })) copy.setAttribute(name, String(value));
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
}

export async function saveDiagram(picture: SVGSVGElement, title: string, format: Format): Promise<void> {
  const { width, height } = picture.viewBox.baseVal;
  const vector = standalone(picture, width, height);
  if (format === "svg") return save(vector, title, format);
  const image = Object.assign(new Image(), { src: URL.createObjectURL(vector) });
  await image.decode();
  const scale = Math.min(2, LONGEST_SIDE / Math.max(width, height));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((png) => save(png!, title, format));
}
