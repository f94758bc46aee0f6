// The words that the language fixes, and those that need no lookup.
import type { SourceFile } from '../../files/source-file';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { isBasicType } from '../../syntax/parser/lookahead';
import { scanOf } from '../../syntax/scan/scan';
import { isIdentifier, isKeyword, KEYWORDS } from '../../syntax/tokens';
import type { Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { ArgumentKeyword } from './cursor-context';
import type { Role } from './signals';
import { wordSuggestions, type Suggestion } from './suggestion';

export function keywordSuggestions(): Suggestion[] {
  const obsolete = wordsOf(OBSOLETE_KEYWORDS);
  return wordSuggestions([...KEYWORDS.filter((keyword) => !obsolete.includes(keyword)), '__ctfe'], 'keyword', 0);
}

/** By what the grammar lets it start. The built-in attributes count as keywords. */
export function roleOfKeyword(word: string): Role {
  if (STATEMENT_KEYWORDS.has(word)) return 'statement keyword';
  if (VALUE_KEYWORDS.has(word) || /^__[A-Z]/.test(word)) return 'value keyword';
  return TYPE_KEYWORDS.has(word) || (isKeyword(word) && isBasicType(word)) ? 'type keyword' : 'declaration keyword';
}

export function attributeSuggestions(): Suggestion[] {
  return wordSuggestions(wordsOf(ATTRIBUTES), 'keyword', 0);
}

/** Of `version` and `debug` identifiers, the module's own come first, then those that are on. */
export function argumentSuggestions(keyword: ArgumentKeyword, table: ModuleTable, source: SourceFile): Suggestion[] {
  const fixed = wordsOf(ARGUMENTS[keyword]);
  if (keyword !== 'version' && keyword !== 'debug') return wordSuggestions(fixed, 'keyword', 0);
  const own = scanOf(source).specifications.flatMap(({ kind, name }) => (kind === keyword ? name : []));
  const switchedOn = table.versionsIn(source)[keyword];
  return [own, [...switchedOn], fixed]
    .flatMap((names, rank) => wordSuggestions(names, 'constant', rank))
    .filter(({ name }) => isIdentifier(name) || fixed.includes(name))
    .map((suggestion) => ({ ...suggestion, detail: switchedOn.has(suggestion.name) ? 'on' : 'off' }));
}

/** The labels of the innermost function on the path. */
export function labelSuggestions(path: readonly Node[], isGoto: boolean): Suggestion[] {
  const isFunction = ({ kind }: Node): boolean => kind === 'function' || kind === 'lambda' || kind === 'specialBlock';
  const body = path.findLast(isFunction);
  const labels: string[] = [];
  if (body) {
    walk(body, (node) => {
      if (node.kind === 'label') labels.push(node.name.text);
      return node === body || !isFunction(node);
    });
  }
  return [...wordSuggestions(labels, 'label', 0), ...wordSuggestions(isGoto ? ['case', 'default'] : [], 'keyword', 1)];
}

function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

const OBSOLETE_KEYWORDS = 'cdouble cfloat creal idouble ifloat ireal cent ucent macro';
const STATEMENT_KEYWORDS = new Set(
  wordsOf(`asm assert auto break case catch continue default do else finally for foreach foreach_reverse goto if return
    switch throw try while with`),
);
const VALUE_KEYWORDS = new Set(wordsOf('cast false is new null super this true typeid __ctfe __traits __rvalue'));
const TYPE_KEYWORDS = new Set(wordsOf('const immutable inout shared typeof __vector'));
const ATTRIBUTES = 'safe trusted system nogc property disable live';

const ARGUMENTS: Record<ArgumentKeyword, string> = {
  scope: 'exit failure success',
  extern: 'C C++ D Objective-C System Windows',
  pragma: 'crt_constructor crt_destructor inline lib linkerDirective mangle msg printf scanf startaddress',
  debug: '',
  version: `all none assert unittest DigitalMars GNU LDC Windows Win32 Win64 linux OSX iOS TVOS WatchOS FreeBSD OpenBSD
    NetBSD DragonFlyBSD Solaris Posix Android WASI Emscripten FreeStanding MinGW Cygwin CRuntime_Bionic CRuntime_Glibc
    CRuntime_Microsoft CRuntime_Musl CRuntime_UClibc CRuntime_WASI X86 X86_64 ARM AArch64 PPC PPC64 MIPS32 MIPS64
    RISCV32 RISCV64 SPARC64 SystemZ LoongArch64 WebAssembly LittleEndian BigEndian D_BetterC D_Coverage D_Ddoc
    D_Exceptions D_ModuleInfo D_TypeInfo D_InlineAsm_X86 D_InlineAsm_X86_64 D_LP64 D_X32 D_HardFloat D_SoftFloat D_PIC
    D_PIE D_SIMD D_AVX D_AVX2 D_NoBoundsChecks D_ObjectiveC D_Optimized D_PreConditions D_PostConditions D_Invariants`,
  __traits: `allMembers child classInstanceAlignment classInstanceSize compiles derivedMembers fullyQualifiedName
    getAliasThis getAttributes getCppNamespaces getFunctionAttributes getFunctionVariadicStyle getLinkage getLocation
    getMember getOverloads getParameterStorageClasses getPointerBitmap getProtection getTargetInfo getUnitTests
    getVirtualIndex getVirtualMethods getVisibility hasCopyConstructor hasMember hasPostblit identifier initSymbol
    isAbstractClass isAbstractFunction isArithmetic isAssociativeArray isCopyable isDeprecated isDisabled isFinalClass
    isFinalFunction isFloating isFuture isIntegral isLazy isModule isNested isOut isOverrideFunction isPOD isPackage
    isRef isReturnOnStack isSame isScalar isStaticArray isStaticFunction isTemplate isUnsigned isVirtualMethod
    isZeroInit parameters parent toType`,
};
