/** Colours, each with a dash, a symbol and a pattern, so that none is the only signal. reports/palette.py matches. */

import type { Series, Tone } from "./chart";

// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a6d00", "#5b6770"];
const DASHES = ["dash", "dash", "dot", "dashdot", "longdash"];
const SYMBOLS = ["circle", "circle", "square", "diamond", "triangle-up", "cross", "x"];
const DISTINCT_SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross", "x", "triangle-down"];
const PATTERNS = ["", "/", ".", "\\", "x", "-", "|", "+"];

export const INK = "#26323c";
export const FONT = { family: "system-ui, sans-serif", size: 12, color: INK };
export const TONES: Record<Tone, { colour: string; pattern: string; symbol: string }> = {
  grey: { colour: "#aab4bd", pattern: ".", symbol: "circle-open" },
  green: { colour: "#5fb98f", pattern: "", symbol: "circle" },
  yellow: { colour: "#e8c22e", pattern: "/", symbol: "diamond" },
  orange: { colour: "#ec8a2c", pattern: "\\", symbol: "triangle-up" },
  red: { colour: "#c62f21", pattern: "x", symbol: "x" },
  blue: { colour: "#3d8fc6", pattern: "-", symbol: "square" },
};

/** `crowded` says that points of the first two colours share the chart, and so cannot both be circles. */
export function look({ colour, tone }: Series, crowded: boolean) {
  const pick = (options: string[]) => options[colour % options.length];
  const own = { colour: pick(COLOURS), pattern: pick(PATTERNS), symbol: pick(crowded ? DISTINCT_SYMBOLS : SYMBOLS) };
  return { dash: pick(DASHES), ...(tone ? TONES[tone] : own) };
}
