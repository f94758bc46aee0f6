// Contexts are made field by field: a scan makes one for most statements, and spreading is several times slower.
import { nestedIn, type Condition } from '../../conditions/condition';
import type { CodeContext, Phase } from './scan';

export function within(context: CodeContext, kind: Condition['kind'], name: string, holds: boolean): CodeContext {
  const { phase, condition: outer, isSpeculative, isInferred, isDeprecated } = context;
  if (outer && outer.depth + 1 >= MAX_CONDITIONS) return speculative(context);
  return { phase, condition: nestedIn(outer, kind, name, holds), isSpeculative, isInferred, isDeprecated };
}

export function inBody(context: CodeContext, isUncertain: boolean): CodeContext {
  return contextOf('body', context.isSpeculative || isUncertain, context);
}

export function atLeastMember(context: CodeContext): CodeContext {
  return context.phase === 'module' ? contextOf('member', context.isSpeculative, context) : context;
}

export function speculative(context: CodeContext): CodeContext {
  return context.isSpeculative
    ? context
    : contextOf(context.phase === 'module' ? 'member' : context.phase, true, context);
}

/** Code under more conditions than this is taken as possible, which keeps their evaluation cheap. */
const MAX_CONDITIONS = 256;

function contextOf(
  phase: Phase,
  isSpeculative: boolean,
  { condition, isInferred, isDeprecated }: Omit<CodeContext, 'phase' | 'isSpeculative'>,
): CodeContext {
  return { phase, condition, isSpeculative, isInferred, isDeprecated };
}
