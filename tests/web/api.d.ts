// The API's types as the site's scripts name them, in JSDoc and with no import: `Api.Schema<"StoredRecord">`.

import type { components, paths } from "./generated/api";

/** The description calls every field optional, but an answer gives null for what it lacks. */
type Answered<T> = unknown extends T ? any : T extends object ? { [K in keyof T]-?: Answered<T[K]> } : T;

/** Whether a path, such as `/records/${number}`, fits a template, such as "/records/{id}". */
type Fits<Path, Template> = Template extends `${infer Step}/${infer Steps}`
  ? Path extends `${infer Head}/${infer Tail}`
    ? Fits<Head, Step> extends true
      ? Fits<Tail, Steps>
      : false
    : false
  : Path extends `${string}/${string}`
    ? false
    : Template extends `{${string}}` | Path
      ? true
      : false;

type Route<Path extends string> = `/api/v1${Path}` extends keyof paths
  ? `/api/v1${Path}`
  : { [T in keyof paths]: Fits<`/api/v1${Path}`, T> extends true ? T : never }[keyof paths];

type Success<Operation> = Operation extends { responses: { 200: { content: { "application/json": infer Body } } } }
  ? Answered<Body>
  : never;

declare global {
  namespace Api {
    /** An object as the API answers with it. */
    type Schema<Name extends keyof components["schemas"]> = Answered<components["schemas"][Name]>;

    /** An object as it is sent, with its optional fields optional. */
    type Body<Name extends keyof components["schemas"]> = components["schemas"][Name];

    /** `never` if there is no such route, and `any` if the path is known only as a string. */
    type Answer<Method extends "get" | "post" | "patch" | "delete", Path extends string> = string extends Path
      ? any
      : Path extends string
        ? Success<paths[Route<Path>][Method]>
        : never;

    /** One of a list's `items`. */
    type Item<Path extends string> = string extends Path
      ? any
      : Answer<"get", Path> extends { items: (infer One)[] }
        ? One
        : never;
  }
}
