import type { EditorState } from '@codemirror/state';
import { create } from 'zustand';
import { type Failure, toFailure } from '../../../../shared/errors';

/** The file that an editor shows. */
export interface Source {
  project: string;
  file: string;
}

export const cursorIn = (source: Source, state: EditorState, offset: number) => ({
  ...source,
  text: state.doc.toString(),
  offset,
});

/** Why the compiler gives no help just now, for the editor's status line. */
export const useHelpFailure = create<{ failure?: Failure }>(() => ({}));

/** For help that was not asked for, whose failure must not interrupt. Half-typed code often has no answer at all. */
export async function quietly<Value>(asked: Promise<Value>, expectsAnswer = false): Promise<Value | undefined> {
  try {
    const value = await asked;
    useHelpFailure.setState({ failure: undefined });
    return value;
  } catch (error) {
    const failure = toFailure(error);
    if (failure.code !== 'cancelled' && (expectsAnswer || failure.code !== 'display-failed'))
      useHelpFailure.setState({ failure });
    return undefined;
  }
}

/** Strings among the children stay text. */
export function element(tag: string, className: string, ...children: (Node | string | undefined)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children.filter((child) => child !== undefined));
  return made;
}

/** A doc comment, in which `backticks` mark code. */
export const prose = (text: string): HTMLElement =>
  element(
    'p',
    'prose muted',
    ...text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element('code', '', part) : part)),
  );
