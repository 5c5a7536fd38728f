import Handlebars from 'handlebars';
import { messageOf, UserError } from '../platform/errors.ts';
import { nearest } from '../platform/nearest.ts';

export type Render<Values> = (values: Values) => string;

const BLOCKS = ['if', 'unless'];

/** Compiles Handlebars that has nothing but known placeholders, `#if` and `#unless`. */
export function compileTemplate<Values extends object>(
  source: string,
  {
    file,
    names,
    escape,
    firstLine = 1,
  }: { file: string; names: string[]; escape: boolean; firstLine?: number },
): Render<Values> {
  const refuse = (node: hbs.AST.Node, problem: string): never => {
    throw new UserError(`${file}:${node.loc.start.line + firstLine - 1}: ${problem}`);
  };

  const checkName = (node: hbs.AST.Node): void => {
    const name = String((node as hbs.AST.PathExpression).original);
    if (node.type === 'PathExpression' && names.includes(name)) return;
    const near = nearest(name, names);
    refuse(
      node,
      `{{${name}}} is not a placeholder. ${near ? `Did you mean {{${near}}}?` : `They are: ${names.join(', ')}.`}`,
    );
  };

  const check = (node: hbs.AST.Statement): void => {
    if (node.type === 'MustacheStatement') {
      const { path, params, hash, escaped } = node as hbs.AST.MustacheStatement;
      checkName(path);
      if (params.length > 0 || hash) refuse(node, 'A placeholder takes no arguments.');
      if (escape && !escaped) refuse(node, "Use two braces. With three, a mail's text could become HTML.");
    } else if (node.type === 'BlockStatement') {
      const { path, params, program, inverse } = node as hbs.AST.BlockStatement;
      if (!BLOCKS.includes(path.original) || params.length !== 1)
        refuse(node, 'A block is {{#if NAME}} or {{#unless NAME}}.');
      params.forEach(checkName);
      [program, inverse].forEach((block) => block?.body.forEach(check));
    } else if (node.type !== 'ContentStatement' && node.type !== 'CommentStatement') {
      refuse(node, 'Partials and decorators are not available.');
    }
  };

  parse(source, file).body.forEach(check);
  return Handlebars.compile<Values>(source, { noEscape: !escape });
}

function parse(source: string, file: string): hbs.AST.Program {
  try {
    return Handlebars.parse(source);
  } catch (error) {
    throw new UserError(`${file}: ${messageOf(error)}`);
  }
}
