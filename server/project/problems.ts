import type { Unreadable } from '../files/source-file';
import type { Span } from '../text/span';
import type { ProjectProblem, Severity } from './build';

/** Something wrong at a place in a project file. */
export interface Fault {
  readonly span: Span;
  readonly message: string;
}

export const FILE_START: Span = { start: 0, end: 0 };

export function invalid(file: string | undefined, fault: Fault, severity: Severity = 'error'): ProjectProblem {
  return { code: 'project-invalid', severity, file, ...fault };
}

export function unreadable({ path, reason }: Unreadable, severity: Severity = 'error'): ProjectProblem {
  return invalid(path, { span: FILE_START, message: `This file cannot be read: ${reason}.` }, severity);
}

/** A filter that lets each problem through once, however many builds or projects meet it. */
export function firstSightings(): (problem: ProjectProblem) => boolean {
  const seen = new Set<string>();
  return ({ file, span, message }) => seen.size < seen.add(`${file}:${span.start}:${message}`).size;
}
