import ts from 'typescript';

// The library's types as one file that imports nothing. The compiler's own declarations would name zod, from whose
// schemas the records are inferred, so each type alias is written out from what it resolves to.

const ENTRY = 'src/api/index.ts';

class TypeWriter {
  private readonly names = new Map<ts.Type, string>();

  constructor(private readonly checker: ts.TypeChecker) {}

  name(type: ts.Type, name: string): void {
    if (!this.names.has(type)) this.names.set(type, name);
  }

  expanded(type: ts.Type, indent = ''): string {
    const { checker } = this;
    if (type.flags & ts.TypeFlags.Boolean) return 'boolean';
    if (type.isUnion()) return this.union(type.types, indent);
    if (type.isIntersection()) return type.types.map((each) => this.operand(each, indent)).join(' & ');
    if (checker.isArrayType(type)) {
      const [item] = checker.getTypeArguments(type as ts.TypeReference);
      return `${type.symbol.name === 'ReadonlyArray' ? 'readonly ' : ''}${this.operand(item, indent)}[]`;
    }
    const isGlobal = type.symbol?.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    if (!(type.flags & ts.TypeFlags.Object) || isGlobal || checker.isTupleType(type))
      // Before TypeScript 5.7, a typed array takes no argument.
      return checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation).replaceAll('<ArrayBufferLike>', '');
    const inner = `${indent}  `;
    const members = [
      ...type.getProperties().map((property) => this.member(property, inner)),
      ...checker.getIndexInfosOfType(type).map((each) => `[key: string]: ${this.text(each.type, inner)}`),
    ];
    return `{\n${members.map((each) => `${inner}${each};\n`).join('')}${indent}}`;
  }

  private text(type: ts.Type, indent: string): string {
    return this.names.get(type) ?? this.expanded(type, indent);
  }

  private operand(type: ts.Type, indent: string): string {
    const text = this.text(type, indent);
    return type.isUnionOrIntersection() && !this.names.has(type) ? `(${text})` : text;
  }

  private union(types: readonly ts.Type[], indent: string): string {
    const texts = types.map((each) => this.text(each, indent));
    const isBoolean = texts.includes('true') && texts.includes('false');
    return [...new Set(texts.map((each) => (isBoolean && /^(true|false)$/.test(each) ? 'boolean' : each)))].join(' | ');
  }

  private member(property: ts.Symbol, indent: string): string {
    const type = this.checker.getTypeOfSymbol(property);
    const key = /^[a-z_$][\w$]*$/i.test(property.name) ? property.name : JSON.stringify(property.name);
    return `${key}${property.flags & ts.SymbolFlags.Optional ? '?' : ''}: ${this.text(type, indent)}`;
  }
}

/** The compiler's declaration of a function, a class or an interface, with its comments. */
function emitted(program: ts.Program, declaration: ts.Declaration, name: string): string {
  let text = '';
  const keep = (_path: string, content: string): void => {
    text = content;
  };
  program.emit(declaration.getSourceFile(), keep, undefined, true);
  const file = ts.createSourceFile('emitted.d.ts', text, ts.ScriptTarget.Latest, true);
  const statement = file.statements.find((each) => (each as ts.DeclarationStatement).name?.getText() === name);
  if (statement === undefined) throw new Error(`${name} has no declaration`);
  return statement.getFullText().trim();
}

export function declarations(): string {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const roots = [ENTRY, ...fileNames.filter((name) => name.endsWith('.d.ts'))];
  const program = ts.createProgram(roots, { ...options, noEmit: false, declaration: true });
  const checker = program.getTypeChecker();
  const entry = checker.getSymbolAtLocation(program.getSourceFile(ENTRY) as ts.SourceFile) as ts.Symbol;
  const exported = checker
    .getExportsOfModule(entry)
    .map((each) => [each.name, checker.getAliasedSymbol(each)] as const);

  const writer = new TypeWriter(checker);
  for (const [name, symbol] of exported)
    if (symbol.flags & ts.SymbolFlags.Type) writer.name(checker.getDeclaredTypeOfSymbol(symbol), name);
  const texts = exported.map(([name, symbol]) => {
    if (!(symbol.flags & ts.SymbolFlags.TypeAlias))
      return emitted(program, symbol.declarations?.[0] as ts.Declaration, name);
    const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    return `${comment && `/** ${comment} */\n`}export type ${name} = ${writer.expanded(checker.getDeclaredTypeOfSymbol(symbol))};`;
  });
  return `${texts.join('\n\n')}\n`;
}
