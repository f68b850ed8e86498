// The records of core/src/playground/protocol.rs that the editor reads. Offsets count UTF-16 units.

export interface Range {
  from: number;
  to: number;
}

export interface Fix {
  title: string;
  edits: [Range, string][];
}

export interface Problem {
  is_error: boolean;
  message: string;
  range: Range;
  labels: [Range, string][];
  help?: string;
  fixes: Fix[];
}

export interface Completion {
  name: string;
  kind: string;
  scope: Range;
}

export interface Analysis {
  problems: Problem[];
  /** Parties and groups, each with the number of its colour. */
  hues: [string, number][];
  names: Completion[];
}

export interface Hover {
  range: Range;
  type_text: string;
  owners: string[];
  present: string[];
}

export type Assist =
  | "Format"
  | { Definition: { offset: number } }
  | { Renamable: { offset: number } }
  | { Rename: { offset: number; name: string } };

export interface Assistance {
  place?: Range;
  edits: [Range, string][];
}
