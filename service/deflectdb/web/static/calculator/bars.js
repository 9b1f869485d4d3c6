// The sizes of bar that the form offers.

/** ASTM A615: each size's diameter in inches and its area in square inches. */
const US_BARS = {
  3: [0.375, 0.11],
  4: [0.5, 0.2],
  5: [0.625, 0.31],
  6: [0.75, 0.44],
  7: [0.875, 0.6],
  8: [1, 0.79],
  9: [1.128, 1],
  10: [1.27, 1.27],
  11: [1.41, 1.56],
  14: [1.693, 2.25],
};

/** In mm. Only a US bar has a nominal area, which is not quite πd²/4. */
export const SIZES = /** @type {Map<string, {words: string, diameter: number, nominalArea?: number}>} */ (new Map());
for (const mm of [6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40])
  SIZES.set(String(mm), { words: `Ø${mm}`, diameter: mm });
for (const [size, [diameter, area]] of Object.entries(US_BARS))
  SIZES.set(`no${size}`, { words: `#${size}`, diameter: 25.4 * diameter, nominalArea: 25.4 ** 2 * area });
