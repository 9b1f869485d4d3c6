// A drawing as a file for a paper, at a stated size.

const DPI = 600;
const HEADER_BYTES = 33; // a PNG's signature and IHDR chunk
// The pHYs chunk for 600 dpi (23,622 pixels a metre), with its checksum. A canvas states no resolution.
const RESOLUTION = [0, 0, 0, 9, 112, 72, 89, 115, 0, 0, 92, 70, 0, 0, 92, 70, 1, 20, 148, 67, 65];
// What XML cannot hold, even escaped.
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** @typedef {{svg: SVGElement, widthMm: number, heightMm: number}} Sheet */

/**
 * @param {SVGElement} svg
 * @param {string} width
 * @param {string} height
 */
function markup(svg, width, height) {
  svg.setAttribute("width", width);
  svg.setAttribute("height", height);
  for (const link of svg.querySelectorAll("a")) link.replaceWith(...link.querySelectorAll("path"));
  return new XMLSerializer().serializeToString(svg).replace(NOT_XML, " ");
}

/** @param {Sheet} sheet */
export const asSvg = ({ svg, widthMm, heightMm }) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${markup(svg, `${widthMm}mm`, `${heightMm.toFixed(2)}mm`)}`;

/** @param {Sheet} sheet */
export async function asPng({ svg, widthMm, heightMm }) {
  const [width, height] = [widthMm, heightMm].map((mm) => Math.round((mm / 25.4) * DPI));
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([markup(svg, `${width}`, `${height}`)], { type: "image/svg+xml" }));
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  URL.revokeObjectURL(image.src);
  /** @type {Blob | null} */
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("The figure is too large for a PNG. Save it as SVG, or show less in it.");
  return new Blob([png.slice(0, HEADER_BYTES), new Uint8Array(RESOLUTION), png.slice(HEADER_BYTES)]);
}
