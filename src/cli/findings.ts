import type { Diagnostic } from "../diagnostics/diagnostic.ts";

/** What `check` found in one program. */
export interface Finding {
  file: string;
  verdict: "rejected" | "proved" | "monitored";
  /** How many checks are left to run time. Absent when the program is rejected. */
  checks?: number;
  diagnostics: Diagnostic[];
}

export interface CheckReport {
  files: Finding[];
  /** What kept a program from being checked: an unreadable file, or a fault in the policy. */
  problems: (Diagnostic | { message: string })[];
}
