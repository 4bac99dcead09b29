import type { Pace } from '../io/pace';
import { piecesOf, textBetween, type Source } from '../io/source';

/** JSON or a string literal, and an HTML page that does not claim to be XHTML. */
const AT_THE_START =
  /^\s*(?:[{["']|(?:<!--[^]{0,2000}?-->\s*)?(?:<!doctype html|<html)(?![^]*xmlns))/i;
/** Conflict markers, template code, and the escaped quotes of a string literal. */
const ANYWHERE =
  /[\r\n](?:<{7}|>{7})\s|\{%[^\n]{0,200}%\}|<%[^]{0,400}?%>|<\?(?:php|=)|<#(?:if|list)\s|\{\{[#/]\w|=\\"[^"<>]{0,200}\\"/;
const OVERLAP = 512;
const HEAD = 4096;

/** Whether the text is something else than XML with slips in it. Mending that would only hide it. */
export async function isForeign(source: Source, pace: Pace): Promise<boolean> {
  if (AT_THE_START.test(await textBetween(source, 0, HEAD))) return true;
  let text = '\n';
  for await (const piece of piecesOf(source)) {
    text = text.slice(-OVERLAP) + piece;
    if (ANYWHERE.test(text)) return true;
    await pace.breathe();
  }
  return false;
}
