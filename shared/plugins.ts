import { buildInterface, type PluginMethod, type PluginType } from './contract/plugins';
import { count } from './format';

export const implementsInterface = (type: PluginType, name: string): boolean =>
  type.kind === 'class' && type.interfaces.includes(name);

/** Whether Haft can make one and call it around builds. */
export const isBuildPlugin = (type: PluginType): boolean =>
  implementsInterface(type, buildInterface) && type.constructorArgumentCount === 0;

/** Such as `extends zoo.Cat implements zoo.Speak`. */
export function describeHeritage({ kind, superclass, interfaces }: PluginType): string {
  const verb = kind === 'class' ? 'implements' : 'extends';
  const parts = [superclass && `extends ${superclass}`, interfaces.length > 0 && `${verb} ${interfaces.join(', ')}`];
  return parts.filter(Boolean).join(' ');
}

export function describeMethod({ name, argumentCount, isStatic }: PluginMethod): string {
  const list = argumentCount === undefined ? '' : `(${argumentCount === 0 ? '' : count(argumentCount, 'argument')})`;
  return `${isStatic ? 'static ' : ''}${name}${list}`;
}
