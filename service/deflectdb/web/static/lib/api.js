// The whole client for the API. A dashboard needs no more than this.

export const ROOT = document.body.dataset.root ?? "";

const KEY = `deflectdb${ROOT}:key`;

/** The key of the lab that is signed in, in any tab of this browser. Every call sends it. */
export const storedKey = () => localStorage.getItem(KEY);

/** @param {string | null} key */
export const storeKey = (key) => (key ? localStorage.setItem(KEY, key) : localStorage.removeItem(KEY));

/** @typedef {{field: string, message: string}} FieldError */
/** @typedef {string | URLSearchParams | Record<string, unknown> | unknown[][]} Query */
/** @typedef {{method?: string, body?: object, key?: string | null, version?: string | null}} Sending */

export class Problem extends Error {
  /** @param {{detail: string, status?: number, errors?: FieldError[]}} body */
  constructor(body) {
    super(body.detail);
    this.status = body.status;
    this.errors = body.errors ?? [];
  }
}

/** @param {string} path @param {Query} query */
export function url(path, query = {}) {
  const text = new URLSearchParams(/** @type {string} */ (query)).toString();
  return `${location.origin}${ROOT}/api/v1${path}${text && `?${text}`}`;
}

/**
 * `body` is sent as JSON, unless it is FormData. `version` is an ETag that must still hold. A failure throws a Problem.
 * @param {string} address @param {Sending} sending @returns {Promise<Response>}
 */
export async function send(address, { method = "GET", body, key, version } = {}) {
  const sent = key ?? storedKey();
  const headers = new Headers(sent ? { Authorization: `Bearer ${sent}` } : {});
  if (version) headers.set("If-Match", version);
  if (body && !(body instanceof FormData)) headers.set("Content-Type", "application/json");
  const content = body instanceof FormData ? body : body && JSON.stringify(body);
  const response = await fetch(address, { method, body: content, headers }).catch(() => {
    throw new Problem({ detail: "The service cannot be reached, or the file has changed since it was chosen." });
  });
  if (response.ok) return response;
  if (response.status === 401 && sent && !key) {
    if (storedKey() === sent) storeKey(null);
    dispatchEvent(new Event("keyrefused"));
    if (method === "GET") return send(address); // what is public still shows
  }
  const answer = await response.json().catch(() => null);
  throw new Problem(answer ?? { detail: `The service answered ${response.status}.`, status: response.status });
}

/** The answer's JSON, or null if it has no body. @param {string} address @param {Sending} [sending] */
export async function request(address, sending) {
  const response = await send(address, sending);
  if (response.status === 204) return null;
  return response.json().catch(() => {
    throw new Problem({ detail: "The service's answer was cut short." });
  });
}

// The answers' types come from the API's description, by the route's path: see tests/web/api.d.ts.

/**
 * @template {string} Path
 * @param {Path} path @param {Query} [query] @param {string | null} [key]
 * @returns {Promise<Api.Answer<"get", Path>>}
 */
export const get = (path, query, key) => request(url(path, query), { key });

/**
 * @template {string} Path
 * @param {Path} path @param {object} body @param {string | null} [key]
 * @returns {Promise<Api.Answer<"post", Path>>}
 */
export const post = (path, body, key) => request(url(path), { method: "POST", body, key });

/**
 * The items of every page of a list.
 * @template {string} Path
 * @param {Path} path @param {Query} [query] @param {string | null} [key]
 * @returns {Promise<Api.Item<Path>[]>}
 */
export async function all(path, query, key) {
  const items = [];
  const asked = new URLSearchParams(/** @type {string} */ (query));
  asked.set("limit", "1000");
  for (let next = url(path, asked); next; ) {
    const page = await request(next, { key });
    items.push(...page.items);
    next = page.next && url(path, new URL(page.next).searchParams);
  }
  return items;
}

/** @param {Record<string, Blob>} files @param {Record<string, unknown>} parts */
export function multipart(files, parts) {
  const form = new FormData();
  for (const [name, value] of Object.entries(parts)) form.append(name, JSON.stringify(value));
  for (const [name, file] of Object.entries(files)) form.append(name, file);
  return form;
}
