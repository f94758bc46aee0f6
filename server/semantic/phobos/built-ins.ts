// The functions of Phobos that generators lean on most. Their own code rests on pointers and on many layers of templates,
// so their documented results stand here. Each gives up on arguments that it does not know. All other library code is run.
import { valuePassed, type Passed } from '../ctfe/calls';
import { aggregateOf } from '../ctfe/constants';
import type { Datum, Operand } from '../ctfe/data';
import { giveUp, type Frame } from '../ctfe/frame';
import { fileOf } from '../mixins/expansion';
import type { DSymbol, Meaning, Overloads, Scope } from '../model';
import { APPENDER_FUNCTIONS, APPENDER_METHODS } from './appender';
import { RANGE_FUNCTIONS } from './range-functions';
import { STRING_FUNCTIONS } from './string-functions';

export interface BuiltInCall {
  /** A method has its object first. */
  readonly values: readonly Datum[];
  readonly passed: readonly Passed[];
  readonly templateArguments: readonly Meaning[];
  /** Where the real function is declared. */
  readonly scope: Scope;
  readonly frame: Frame;
}

export type BuiltIn = (call: BuiltInCall) => Operand;

/** By the name of the function. The numbers are the most values and template arguments that it knows. */
export type BuiltIns = Partial<Record<string, readonly [values: number, templateArguments: number, run: BuiltIn]>>;

/** What stands in for the functions, if all of them are the standard library's. */
export function builtInFor({
  symbols,
  templateArguments = [],
}: Overloads): ((passed: readonly Passed[], frame: Frame) => Operand) | undefined {
  const [{ name, scope }] = symbols;
  const owner = aggregateOf(scope)?.node;
  const tables =
    owner?.kind === 'aggregate' && owner.name?.text === 'Appender'
      ? [APPENDER_METHODS]
      : scope.parent
        ? []
        : [STRING_FUNCTIONS, RANGE_FUNCTIONS, APPENDER_FUNCTIONS];
  const entry = tables.find((table) => Object.hasOwn(table, name.text))?.[name.text];
  if (!entry || !symbols.every(isStandard)) return undefined;
  const [mostValues, mostTemplateArguments, run] = entry;
  return (passed, frame) => {
    if (
      passed.length > mostValues ||
      templateArguments.length > mostTemplateArguments ||
      passed.some((each) => each.name)
    )
      giveUp();
    const values = passed.map((each) => valuePassed(each, frame));
    for (const value of owner ? values.slice(1) : values)
      frame.run.spend(value.kind === 'array' ? value.length / 8 : 0);
    return run({ values, passed, templateArguments, scope, frame });
  };
}

function isStandard({ scope: { resolver, source } }: DSymbol): boolean {
  return /^(?:std\.(?:algorithm|array|ascii|conv|format|range|string|uni)\b|object$)/.test(
    resolver.table.nameOf(fileOf(source)),
  );
}
