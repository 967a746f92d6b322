const paintProperties = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray', 'stroke-linecap', 'opacity'];
const textProperties = ['font-size', 'font-weight', 'text-anchor', 'text-decoration-line'];

/** The drawing as a file that looks the same anywhere: its styles become attributes, and its text stays text. */
export function standaloneSvg(drawing: SVGSVGElement): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll('*')];
  [drawing, ...drawing.querySelectorAll('*')].forEach((element, index) => {
    const target = copies[index] as Element;
    const style = getComputedStyle(element);
    const names =
      { text: [...paintProperties, ...textProperties], g: ['opacity'], svg: [], title: [] }[element.tagName] ??
      paintProperties;
    for (const name of names) target.setAttribute(name.replace(/-line$/, ''), style.getPropertyValue(name));
    // A machine without this font draws with another, which must take the same room.
    if (element instanceof SVGTextElement) {
      target.setAttribute('textLength', element.getComputedTextLength().toFixed(1));
      target.setAttribute('lengthAdjust', 'spacingAndGlyphs');
      target.setAttribute('font-family', 'Inter, "Segoe UI", Helvetica, Arial, sans-serif');
    }
    for (const name of ['class', 'role', 'tabindex', 'aria-label', 'aria-pressed', 'data-node'])
      target.removeAttribute(name);
  });
  const background = document.createElementNS('http://www.w3.org/2000/svg', 'rect');
  for (const name of ['width', 'height']) background.setAttribute(name, '100%');
  background.setAttribute('fill', getComputedStyle(document.body).backgroundColor);
  copy.prepend(background);
  copy.setAttribute('viewBox', `0 0 ${drawing.getAttribute('width')} ${drawing.getAttribute('height')}`);
  // XML has no way to hold control characters, which a library's name might.
  return new XMLSerializer().serializeToString(copy).replace(/(?![\t\n\r])\p{Cc}/gu, ' ');
}

export function saveSvg(drawing: SVGSVGElement, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([standaloneSvg(drawing)], { type: 'image/svg+xml' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
