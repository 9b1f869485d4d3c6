// The whole client for the API. A dashboard needs no more than this.

export const ROOT = document.body.dataset.root;

export class Problem extends Error {
  constructor(body) {
    super(body.detail);
    this.status = body.status;
    this.errors = body.errors ?? [];
  }
}

export function url(path, query = {}) {
  const text = new URLSearchParams(query).toString();
  return `${location.origin}${ROOT}/api/v1${path}${text && `?${text}`}`;
}

/** `body` is sent as JSON, unless it is FormData. A failure throws a Problem. */
export async function request(address, { method = "GET", body, key } = {}) {
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  if (body && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await fetch(address, { method, body, headers }).catch(() => {
    throw new Problem({ detail: "The service cannot be reached, or the file has changed since it was chosen." });
  });
  const answer = await response.json().catch(() => null);
  if (response.ok && answer) return answer;
  throw new Problem(answer ?? { detail: `The service answered ${response.status}.` });
}

export const get = (path, query, key) => request(url(path, query), { key });
export const post = (path, body, key) => request(url(path), { method: "POST", body, key });

/** The items of every page of a list. */
export async function all(path, query, key) {
  const items = [];
  for (let next = url(path, { ...query, limit: 1000 }); next;) {
    const page = await request(next, { key });
    items.push(...page.items);
    next = page.next && url(path, new URL(page.next).searchParams);
  }
  return items;
}

export function multipart(files, parts) {
  const form = new FormData();
  for (const [name, value] of Object.entries(parts)) form.append(name, JSON.stringify(value));
  for (const [name, file] of Object.entries(files)) form.append(name, file);
  return form;
}
