// Takes a picture that is chosen, dropped or pasted. It is decoded here, and is sent nowhere.

import { h } from "../lib/dom.js";
import { input } from "./controls.js";

/**
 * @param {HTMLElement} area takes drops, and pastes anywhere on the page while it shows
 * @param {(picture: ImageBitmap) => void} onPicture @param {(message: string) => void} onFault
 */
export function pictureChooser(area, onPicture, onFault) {
  const chooser = input({ type: "file", accept: "image/png,image/jpeg,image/webp,image/gif,image/bmp" });
  const label = h(
    "label",
    { class: "drop" },
    "Paste, drop or choose a picture of the plot. It stays in this browser.",
    chooser,
  );

  /** @param {File | undefined} file */
  async function open(file) {
    if (!file) return;
    const picture = await createImageBitmap(file).catch(() => null);
    if (picture) onPicture(picture);
    else onFault(`${file.name} cannot be read as a PNG, JPEG or WebP picture. Of a PDF or an SVG, paste a screenshot.`);
  }

  chooser.addEventListener("change", () => open(chooser.files?.[0]));
  chooser.addEventListener("click", () => (chooser.value = "")); // so that the same file can be chosen again
  for (const name of /** @type {const} */ (["dragover", "dragleave", "drop"]))
    area.addEventListener(name, (event) => {
      event.preventDefault();
      event.stopPropagation();
      label.classList.toggle("over", name === "dragover");
      if (name === "drop") open(event.dataTransfer?.files[0]);
    });
  document.addEventListener("paste", ({ clipboardData, target }) => {
    // Cells copied from a spreadsheet come with a picture of themselves.
    const typing = target instanceof Element && target.matches("textarea, input:not([type=file])");
    if (!area.offsetParent || (typing && clipboardData?.types.includes("text/plain"))) return;
    open([...(clipboardData?.files ?? [])].find((file) => file.type.startsWith("image/")));
  });
  return label;
}

/** @param {ImageBitmap} picture */
export function pixelsOf(picture) {
  const { width, height } = picture;
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(width, height).getContext("2d"));
  pen.drawImage(picture, 0, 0);
  return pen.getImageData(0, 0, width, height);
}
