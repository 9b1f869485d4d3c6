// Runs the digitiser's tracer with no browser, for tests/support/tracer.py. The job comes in, and the traces go out, as JSON.

import { readFileSync } from "node:fs";

import { Axes } from "../../service/deflectdb/web/static/digitiser/axes.js";
import { trace } from "../../service/deflectdb/web/static/digitiser/trace.js";

const job = JSON.parse(readFileSync(0, "utf8"));
const picture = { width: job.width, height: job.height, data: Buffer.from(job.rgba, "base64") };
const axes = new Axes(job.deflection, job.load);
const traces = job.curves.map((clicks) =>
  trace(picture, axes, clicks, 14).map((point) => ({ ...point, ...axes.read(point) })),
);
console.log(JSON.stringify(traces));
