import type * as Ast from 'oxc-parser';
import type { Range } from '../source/text';
import type { Expr } from './facts';
import { childrenOf } from './nodes';
import { declareNames, readDeclaration, readVariables } from './read-declarations';
import { readExpr } from './read-expressions';
import { forEachDeclared, noteReturn, readPattern } from './read-functions';
import { readExport } from './read-modules';
import { noteEffect, readAssignment, readTarget } from './read-writes';
import { Reader, type Role, rangeOf } from './reader';

export class FileReader extends Reader {
  readExpr(node: Ast.Node, role?: Role): Expr {
    return readExpr(this, node, role);
  }

  readBody(nodes: readonly (Ast.Statement | Ast.Directive)[]): void {
    for (const node of nodes) if (node.type !== 'VariableDeclaration') hoistVariables(this, node);
    readStatements(this, nodes);
  }
}

/** Where each kind of statement holds others. */
const NESTED: Partial<Record<Ast.Node['type'], string[]>> = {
  BlockStatement: ['body'],
  IfStatement: ['consequent', 'alternate'],
  ForStatement: ['init', 'body'],
  ForOfStatement: ['left', 'body'],
  ForInStatement: ['left', 'body'],
  WhileStatement: ['body'],
  DoWhileStatement: ['body'],
  SwitchStatement: ['cases'],
  SwitchCase: ['consequent'],
  TryStatement: ['block', 'handler', 'finalizer'],
  CatchClause: ['body'],
  LabeledStatement: ['body'],
  WithStatement: ['body'],
};

function hoistVariables(reader: Reader, node: Ast.Node): void {
  if (node.type === 'VariableDeclaration' && node.kind === 'var') {
    for (const { id } of node.declarations)
      forEachDeclared(id, ({ name, start }) => reader.hoisted.set(start, reader.declare(name, 'variable', start)));
  }
  const keys = NESTED[node.type];
  if (keys) for (const child of childrenOf(node, keys)) hoistVariables(reader, child);
}

/** Reads a list of statements in the current scope. */
function readStatements(reader: Reader, nodes: readonly (Ast.Statement | Ast.Directive)[]): void {
  const { branch } = reader;
  for (let index = 0; index < nodes.length; index++) declareNames(reader, nodes[index]);
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    readStatement(reader, node);
    // What follows `if (...) return` is in effect the `else` arm.
    if (node.type === 'IfStatement' && !node.alternate && leaves(node.consequent)) reader.enterBranch(node.start);
  }
  reader.branch = branch;
}

function leaves(node: Ast.Statement): boolean {
  const last = node.type === 'BlockStatement' ? node.body.at(-1) : node;
  return last?.type === 'ReturnStatement' || last?.type === 'ContinueStatement';
}

function readArm(reader: Reader, { start }: Range, body: Ast.Statement): void {
  reader.enterBranch(start);
  readStatement(reader, body);
  reader.leaveBranch();
}

function readStatement(reader: Reader, node: Ast.Statement | Ast.Directive): void {
  switch (node.type) {
    case 'ExpressionStatement':
      return readExpressionStatement(reader, node.expression, rangeOf(node));
    case 'ReturnStatement': {
      const { start, end, argument } = node;
      return noteReturn(
        reader,
        argument ? readExpr(reader, argument) : { kind: 'literal', start, end, value: undefined },
      );
    }
    case 'VariableDeclaration':
      return reader.scope.parent ? readVariables(reader, node) : void readDeclaration(reader, node, node);
    case 'BlockStatement':
      reader.enterScope();
      readStatements(reader, node.body);
      return reader.leaveScope();
    case 'IfStatement':
      readExpr(reader, node.test);
      readArm(reader, node, node.consequent);
      if (node.alternate) readArm(reader, node, node.alternate);
      return;
    default:
      return readRarerStatement(reader, node);
  }
}

function readRarerStatement(reader: Reader, node: Ast.Statement | Ast.Directive): void {
  switch (node.type) {
    case 'ForStatement':
      reader.enterScope();
      if (node.init?.type === 'VariableDeclaration') readVariables(reader, node.init);
      else if (node.init) readExpr(reader, node.init);
      if (node.test) readExpr(reader, node.test);
      if (node.update) readExpr(reader, node.update);
      readArm(reader, node, node.body);
      return reader.leaveScope();
    case 'ForOfStatement':
    case 'ForInStatement': {
      const object = readExpr(reader, node.right);
      if (object.kind === 'this') reader.use('read', '*', node.right);
      reader.enterScope();
      if (node.left.type === 'VariableDeclaration') {
        const kind = node.type === 'ForOfStatement' ? 'index' : 'opaque';
        readPattern(reader, node.left.declarations[0].id, {
          kind,
          start: node.right.start,
          end: node.right.end,
          object,
          key: undefined,
        });
      } else readTarget(reader, node.left, undefined, undefined, false);
      readArm(reader, node, node.body);
      return reader.leaveScope();
    }
    case 'WhileStatement':
    case 'DoWhileStatement':
      readExpr(reader, node.test);
      return readArm(reader, node, node.body);
    case 'SwitchStatement':
      readExpr(reader, node.discriminant);
      reader.enterScope();
      for (const { test, consequent } of node.cases) {
        if (test) readExpr(reader, test);
        reader.enterBranch(node.start);
        readStatements(reader, consequent);
        reader.leaveBranch();
      }
      return reader.leaveScope();
    case 'TryStatement': {
      const { inTry } = reader;
      reader.inTry ||= node.handler !== null;
      readArm(reader, node, node.block);
      reader.inTry = inTry;
      if (node.handler) {
        reader.enterScope();
        if (node.handler.param)
          readPattern(reader, node.handler.param, { kind: 'opaque', start: node.handler.start, end: node.handler.end });
        readArm(reader, node, node.handler.body);
        reader.leaveScope();
      }
      if (node.finalizer) readStatement(reader, node.finalizer);
      return;
    }
    case 'ThrowStatement':
      return void readExpr(reader, node.argument);
    case 'LabeledStatement':
    case 'WithStatement':
      return readStatement(reader, node.body);
    case 'ExportNamedDeclaration':
      return readExport(reader, node, node.declaration ? readDeclaration(reader, node.declaration, node) : []);
    case 'ExportDefaultDeclaration': {
      const value = node.declaration;
      const isNamed = 'id' in value && value.id && !value.type.endsWith('Expression');
      return readExport(reader, node, isNamed ? readDeclaration(reader, value, node) : []);
    }
    case 'ExportAllDeclaration':
    case 'TSExportAssignment':
      return readExport(reader, node, []);
    default:
      readDeclaration(reader, node, node);
  }
}

function readExpressionStatement(reader: Reader, node: Ast.Expression, statement: Range): void {
  if (node.type === 'AssignmentExpression') return void readAssignment(reader, node, statement);
  const value = readExpr(reader, node);
  if (value.kind !== 'call') return;
  value.statement = statement;
  noteEffect(reader, value.callee);
}
