// The description lets any field of an answer be null. In those of design/answers.py, only these ever are.

type Optional =
  | "low_mm"
  | "high_mm"
  | "chance_exceeded"
  | "chance_text"
  | "comparable"
  | "no_range_reason"
  | "integrated_mm"
  | "if_cracked_mm"
  | "span_depth"
  | "formula"
  | "numbers"
  | "span"
  | "support"
  | "count"
  | "diameter_mm"
  | "strength_mpa"
  | "line_kn_m"
  | "point_kn"
  | "height_mm"
  | "meets_max_chance";

type Filled<T> = unknown extends T
  ? any
  : T extends object
    ? { [K in keyof T]: K extends Optional ? Filled<T[K]> : Filled<NonNullable<T[K]>> }
    : T;

declare namespace Api {
  type MemberCheck = Filled<Answer<"post", "/calculations/member">>;
  type MemberSize = Filled<Answer<"post", "/calculations/member/size">>;
}
