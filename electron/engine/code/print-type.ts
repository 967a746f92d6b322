import type { Signature } from '../../../shared/contract/code';

/** The parts of the compiler's JSON for types that Haft reads. */
export interface TypePath {
  pack: string[];
  moduleName: string;
  typeName: string;
  /** 0 is in scope, 1 is not imported, 2 is shadowed. */
  importStatus?: number;
}

export interface FunctionType {
  args: { name: string; opt: boolean; t: HaxeType }[];
  ret: HaxeType;
  documentation?: string | null;
}

export type HaxeType =
  | { kind: 'TInst' | 'TEnum' | 'TType' | 'TAbstract'; args: { path: TypePath; params: HaxeType[] } }
  | { kind: 'TFun'; args: FunctionType }
  | { kind: 'TAnonymous'; args: { fields: { name: string; type: HaxeType }[] } }
  | { kind: 'TDynamic'; args?: HaxeType | null }
  | { kind: 'TMono' };

export const fullPath = ({ pack, moduleName, typeName }: TypePath): string =>
  [...pack, ...(moduleName === typeName || moduleName === 'StdTypes' ? [] : [moduleName]), typeName].join('.');

/** An optional argument's type is nullable by itself. */
function withoutNull(type: HaxeType): HaxeType {
  const isNull = 'args' in type && type.args && 'path' in type.args && type.args.path.typeName === 'Null';
  return (isNull && (type.args as { params: HaxeType[] }).params[0]) || type;
}

/** `(a:Int, b:String):Bool`, or as arrows `a:Int -> b:String -> Bool`. */
export function signatureOf({ args, ret }: FunctionType, arrows: boolean): Omit<Signature, 'active'> {
  const inner = (type: HaxeType) =>
    arrows && type.kind === 'TFun' ? `(${printType(type, arrows)})` : printType(type, arrows, true);
  const parameters = args.map(
    ({ name, opt, t }) => `${opt ? '?' : ''}${name && `${name}:`}${inner(opt ? withoutNull(t) : t)}`,
  );
  return arrows
    ? { before: args.length === 0 ? 'Void' : '', parameters, separator: ' -> ', after: ` -> ${inner(ret)}` }
    : { before: '(', parameters, separator: ', ', after: `):${inner(ret)}` };
}

export function printType(type: HaxeType | null | undefined, arrows: boolean, isNested = false): string {
  const print = (inner: HaxeType) => printType(inner, arrows, true);
  if (!type) return '';
  switch (type.kind) {
    case 'TMono':
      return 'Unknown';
    case 'TDynamic':
      return type.args ? `Dynamic<${print(type.args)}>` : 'Dynamic';
    case 'TAnonymous':
      return `{${type.args.fields.map((field) => `${field.name}:${print(field.type)}`).join(', ')}}`;
    case 'TFun': {
      const { before, parameters, separator, after } = signatureOf(type.args, arrows);
      // Inside another type, a function is written as Haxe writes it.
      return before + parameters.join(separator) + (isNested && !arrows ? after.replace('):', ') -> ') : after);
    }
    default: {
      const { path, params } = type.args;
      return path.typeName + (params.length > 0 ? `<${params.map(print).join(', ')}>` : '');
    }
  }
}
