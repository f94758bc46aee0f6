/** Whether `name` is `outer` or lies in the package `outer`. */
export function isNameWithin(outer: string, name: string): boolean {
  return name.startsWith(outer) && (name.length === outer.length || name[outer.length] === '.');
}

export function firstComponentOf(name: string): string {
  return name.split('.', 1)[0];
}

export function lastComponentOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/** `a` and `a.b` for `a.b.c`. */
export function packagesOf(name: string): string[] {
  const packages: string[] = [];
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) packages.push(name.slice(0, dot));
  return packages;
}

/** `a.b` for `a.b.c`; empty for a name of one component. */
export function packageOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('.')));
}
