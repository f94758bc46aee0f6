// Contexts are made field by field: a scan makes one for most statements, and spreading is several times slower.
import { nestedIn, type Condition } from '../../conditions/condition';
import type { CodeContext, Phase } from './scan';

export function within(context: CodeContext, kind: Condition['kind'], name: string, holds: boolean): CodeContext {
  const { phase, condition: outer, isSpeculative, template, isInferred, isDeprecated } = context;
  if (outer && outer.depth + 1 >= MAX_CONDITIONS) return speculative(context);
  return { phase, condition: nestedIn(outer, kind, name, holds), isSpeculative, template, isInferred, isDeprecated };
}

export function inBody(context: CodeContext, isUncertain: boolean): CodeContext {
  return contextOf('body', context.isSpeculative || isUncertain, isUncertain ? undefined : context.template, context);
}

export function atLeastMember(context: CodeContext): CodeContext {
  return context.phase === 'module' ? contextOf('member', context.isSpeculative, context.template, context) : context;
}

/** `template` is the name of the module-level template that is entered. */
export function speculative(context: CodeContext, template?: string): CodeContext {
  return context.isSpeculative && context.template === template
    ? context
    : contextOf(context.phase === 'module' ? 'member' : context.phase, true, template, context);
}

/** Code under more conditions than this is taken as possible, which keeps their evaluation cheap. */
const MAX_CONDITIONS = 256;

function contextOf(
  phase: Phase,
  isSpeculative: boolean,
  template: string | undefined,
  { condition, isInferred, isDeprecated }: CodeContext,
): CodeContext {
  return { phase, condition, isSpeculative, template, isInferred, isDeprecated };
}
