// A table for a paper, as CSV, as LaTeX, or on the clipboard for a word processor.

/** @typedef {string | (string | {text: string, latex: string})[]} Note Its `latex` is mathematics from the service. */
/**
 * @typedef {object} Paper All its other strings are plain text.
 * @property {string} caption
 * @property {{heading: string, number?: boolean}[]} columns
 * @property {string[][]} rows
 * @property {Note[]} notes
 * @property {string} address of the page that gave it
 */

/** @param {string} text */
const oneLine = (text) => text.replace(/[\s\p{Cc}]+/gu, " ").trim();

/** A spreadsheet would run some text as a formula; the apostrophe keeps it text. @param {string} text */
const inert = (text) => (/^[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text);

/** @param {(string | number | boolean | null | undefined)[][]} rows the first holds the headings */
export function csv(rows) {
  const cell = (value) =>
    typeof value === "string" ? `"${inert(oneLine(value)).replaceAll('"', '""')}"` : (value ?? "");
  return `\ufeff${rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}

const GREEK =
  "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau";
const SIGNS = "φvarphi χchi ψpsi ωomega ΔDelta ΣSigma ΦPhi ΩOmega ±pm ×times ≤le ≥ge ≈approx ·cdot";
/** @type {Record<string, string>} */
const LATEX = {
  ...Object.fromEntries(`${GREEK} ${SIGNS}`.split(" ").map((pair) => [pair[0], `$\\${pair.slice(1)}$`])),
  ...Object.fromEntries([..."&%$#_{}"].map((mark) => [mark, `\\${mark}`])),
  // Braces keep these from joining a neighbour, or from being read as an option of the \\ before them.
  ...Object.fromEntries([..."[]*`"].map((mark) => [mark, `{${mark}}`])),
  ...Object.fromEntries([..."<>|"].map((mark) => [mark, `$${mark}$`])),
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  '"': "''",
  "–": "--",
  "−": "$-$",
};

/** @param {string} text */
const escaped = (text) =>
  oneLine(text)
    .normalize()
    .replace(/-(?=-)|./gu, (mark, at, all) => (all.startsWith("--", at) ? "-{}" : (LATEX[mark] ?? mark)));

/** @type {(note: Note) => string} */
const noteInLatex = (note) =>
  [note]
    .flat()
    .map((part) => (typeof part === "string" ? escaped(part) : `$\\displaystyle ${part.latex}$`))
    .reduce((line, part) => line + (/^[,.]/.test(part) ? "" : " ") + part);

/** @type {(note: Note) => string} */
const noteInText = (note) =>
  [note]
    .flat()
    .map((part) => (typeof part === "string" ? part : part.text))
    .join("");

/** @param {Paper} paper */
export function latex({ caption, columns, rows, notes, address }) {
  const line = (/** @type {string[]} */ cells) => `    ${cells.join(" & ")} \\\\`;
  // Two words over a column of numbers are stacked, so that the table fits a page.
  const headings = columns.map(({ heading, number }) =>
    number && /^\w+ \w+$/.test(heading)
      ? `\\shortstack[r]{${escaped(heading).replace(" ", "\\\\")}}`
      : escaped(heading),
  );
  const body = [
    "\\begin{table}",
    "  \\centering\\small\\setlength{\\tabcolsep}{4pt}",
    `  \\caption{${escaped(caption)}}\\smallskip`,
    `  \\begin{tabular}{${columns.map((column) => (column.number ? "r" : "l")).join("")}}`,
    "    \\toprule",
    line(headings),
    "    \\midrule",
    ...rows.map((cells) => line(cells.map(escaped))),
    "    \\bottomrule",
    "  \\end{tabular}",
    "  \\par\\smallskip\\raggedright\\footnotesize",
    ...notes.map((note) => `  ${noteInLatex(note)}`),
    "\\end{table}",
    "",
  ].join("\n");
  const engine = /[^\n -\u017f‘’“”—…]/u.test(body) ? ", and for some of its letters XeLaTeX or LuaLaTeX" : "";
  return `% Needs \\usepackage{booktabs}${engine}.\n% From ${oneLine(address).replaceAll("^", "%5E")}\n${body}`;
}

/** Markup is written as a string, since a browser drops the style that keeps a cell text in Excel. @param {Paper} paper */
function html({ caption, columns, rows, notes }) {
  const safe = (/** @type {string} */ text) => oneLine(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const [above, below] = ["top", "bottom"].map((side) => `border-${side}:1pt solid black;`);
  /** @type {(tag: string, cells: string[], rule: string) => string} */
  const line = (tag, cells, rule) => {
    const kind = (i) => (columns[i].number ? "text-align:right" : "text-align:left;mso-number-format:'\\@'");
    return `<tr>${cells.map((text, i) => `<${tag} style="${rule}padding:1pt 5pt;${kind(i)}">${safe(text)}</${tag}>`).join("")}</tr>`;
  };
  const head = line(
    "th",
    columns.map((column) => column.heading),
    above + below,
  );
  const body = rows.map((cells, i) => line("td", cells, i === rows.length - 1 ? below : "")).join("");
  const table = `<table style="border-collapse:collapse"><thead>${head}</thead><tbody>${body}</tbody></table>`;
  return `<meta charset="utf-8"><p>${safe(caption)}</p>${table}<p style="font-size:9pt">${safe(notes.map(noteInText).join(" "))}</p>`;
}

/**
 * Whether it worked. The newer clipboard API is missing on a lab's own network, where the site has no TLS.
 * @param {Record<string, string>} contents by media type
 */
export function copy(contents) {
  /** @param {ClipboardEvent} event */
  const give = (event) => {
    for (const [type, content] of Object.entries(contents)) event.clipboardData?.setData(type, content);
    event.preventDefault();
  };
  document.addEventListener("copy", give);
  const done = document.execCommand("copy");
  document.removeEventListener("copy", give);
  return done;
}

/** @param {Paper} paper */
export function copyTable(paper) {
  const lines = [paper.columns.map((column) => column.heading), ...paper.rows];
  // A spreadsheet would take off a cell's opening quote, and run what it held.
  const cell = (/** @type {string} */ text) => inert(oneLine(text)).replace(/^"/, "'\"");
  return copy({ "text/html": html(paper), "text/plain": lines.map((cells) => cells.map(cell).join("\t")).join("\n") });
}
