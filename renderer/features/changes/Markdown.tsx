import { Lexer, type MarkedToken, type Token } from 'marked';
import { createElement, Fragment, type ReactNode } from 'react';

const drawAll = (tokens: readonly Token[] = []): ReactNode =>
  createElement(Fragment, {}, ...tokens.map((token) => draw(token as MarkedToken)));

const rowOf = (cells: { tokens: Token[] }[], tag: 'th' | 'td') =>
  createElement('tr', {}, ...cells.map(({ tokens }) => createElement(tag, {}, drawAll(tokens))));

function draw(token: MarkedToken): ReactNode {
  switch (token.type) {
    case 'heading':
      return <h4>{drawAll(token.tokens)}</h4>;
    case 'paragraph':
      return <p>{drawAll(token.tokens)}</p>;
    case 'list':
      return createElement(
        token.ordered ? 'ol' : 'ul',
        {},
        ...token.items.map(({ tokens }) => createElement('li', {}, drawAll(tokens))),
      );
    case 'table':
      return (
        <table>
          {createElement('tbody', {}, rowOf(token.header, 'th'), ...token.rows.map((cells) => rowOf(cells, 'td')))}
        </table>
      );
    case 'code':
      return <pre className="code-block">{token.text}</pre>;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'blockquote':
    case 'strong':
    case 'em':
    case 'del':
      return createElement(token.type, {}, drawAll(token.tokens));
    case 'link':
      return /^https?:\/\//.test(token.href) ? (
        <a href={token.href} title={token.href} target="_blank" rel="noreferrer">
          {drawAll(token.tokens)}
        </a>
      ) : (
        drawAll(token.tokens)
      );
    case 'text':
      return token.tokens ? drawAll(token.tokens) : token.text;
    case 'escape':
    case 'image':
      return token.text;
    case 'br':
      return <br />;
    case 'hr':
    case 'space':
    case 'def':
      return null;
    default:
      return token.raw;
  }
}

/** A stranger's Markdown, with its structure. Its HTML stays text, and no image is fetched. */
export const Markdown = ({ text }: { text: string }) => drawAll(new Lexer().lex(text));
