/** How the items of the XML Elements view look. A tooltip that is a string is plain text. */
import * as vscode from 'vscode';
import { counted, escapeInvisible, grouped } from '../../parser/text';
import type { ElementItem, RangeItem } from '../../shape/outline/tree';
import { captionOf } from './outline';

const { Collapsed, None } = vscode.TreeItemCollapsibleState;

export function elementItem(element: ElementItem): vscode.TreeItem {
  const label = textOf(element);
  return {
    label,
    tooltip: `${label}, ${lineOf(element)}`,
    iconPath: new vscode.ThemeIcon(element.hasChildren ? 'symbol-object' : 'symbol-field'),
    collapsibleState: element.hasChildren ? Collapsed : None,
  };
}

export function rangeItem({ from, to, first }: RangeItem): vscode.TreeItem {
  return {
    label: `${grouped(from + 1)} – ${grouped(to)}`,
    description: `${textOf(first)} …`,
    tooltip: `${counted(to - from, 'element')} from ${lineOf(first)}`,
    collapsibleState: Collapsed,
  };
}

const textOf = ({ name, label }: RangeItem['first']): string =>
  captionOf({ name: escapeInvisible(name), label });

const lineOf = ({ startTag }: RangeItem['first']): string => `line ${grouped(startTag.start.line)}`;
