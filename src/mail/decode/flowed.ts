/** Joins the lines that the sender's client wrapped (RFC 3676). New text is never joined to a quote. */
export function unflow(text: string, deletesSpace: boolean): string {
  const pieces: string[] = [];
  let openDepth = -1;
  for (const line of text.split(/\r?\n/)) {
    const depth = /^>*/.exec(line)![0].length;
    const content = line.slice(line[depth] === ' ' ? depth + 1 : depth);
    const isSignatureMark = content === '-- ';
    if (depth !== openDepth || isSignatureMark || content === '') {
      pieces.push('\n', '>'.repeat(depth), depth > 0 && content ? ' ' : '');
    }
    const flows = content.endsWith(' ') && !isSignatureMark && content.trim() !== '';
    pieces.push(flows && deletesSpace ? content.slice(0, -1) : content);
    openDepth = flows ? depth : -1;
  }
  return pieces.join('').slice(1);
}
