// A record's corrections, in words.

const MOST_LISTED = 6;

/** @param {string[]} parts */
const listed = (parts) =>
  parts.slice(0, MOST_LISTED).join(", ") +
  (parts.length > MOST_LISTED ? ` and ${parts.length - MOST_LISTED} more` : "");

/** @param {Partial<Pick<Api.Schema<"StoredRecord">, "corrections" | "file">>} record */
export function correctionWords({ corrections, file }) {
  if (!corrections) return null;
  const { ignore_gauges: gauges, ignore_readings: spans, slips, add_load_kn, add_deflection_mm } = corrections;
  /** @param {number} position */
  function gaugeName(position) {
    const name = file?.reading?.deflection?.find(({ column }) => column === position)?.name;
    return name ? `the gauge “${name}”` : `the gauge in column ${position}`;
  }
  const numbers = spans?.map(({ first, last }) => (first === last ? `${first}` : `${first}–${last}`)) ?? [];
  const isOne = /^\d+$/.test(String(numbers));
  return [
    ...(gauges ?? []).map((position) => `${gaugeName(position)} is left out`),
    numbers.length && (isOne ? `reading ${numbers[0]} is left out` : `readings ${listed(numbers)} are left out`),
    slips?.length &&
      `${listed(slips.map((slip) => `${slip.add_mm} mm from reading ${slip.from_reading} on`))} is added`,
    add_load_kn && `${add_load_kn} kN is added to each load`,
    add_deflection_mm && `${add_deflection_mm} mm is added to each deflection`,
  ]
    .filter(Boolean)
    .join("; ");
}
