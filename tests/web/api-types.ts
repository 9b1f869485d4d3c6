// Holds lib/api.js to its types: were an answer to become `any`, the expected errors would be missing.

import { all, get, post } from "../../service/deflectdb/web/static/lib/api.js";

declare const id: number;
declare const name: string;

(await get("/accuracy")).items[0].rmsle satisfies number | null;
(await get(`/records/${id}`)).loading.kind satisfies string;
(await get(`/snapshots/${name}`)).sha256 satisfies string | null;
// @ts-expect-error
(await get("/accuracy")).items[0].rmse_of_logs;
// @ts-expect-error
(await get(`/records/${id}/predictions`)).loading;
// @ts-expect-error
(await get("/no-such-route")).items;
// @ts-expect-error
(await post("/predictions", {})).load_kips;
// @ts-expect-error
(await all("/specimens"))[0].span_m;
