import { nearMiss, oneOf } from '../base/near-miss';
import type { Range } from '../base/position';
import { collapseSpaces, hasUnread, unreadIn } from '../base/values';
import type { Dtd } from '../dtd/model';
import type { AttributeSlot } from '../scanner/attributes';
import type { State } from '../scanner/state';
import type { Findings } from './findings';
import { Ids } from './ids';
import type { AttributeRule, ElementRule, Rules } from './rules';
import { expectedInstead, tokensOf } from './values';
import { didYouMean, firstOf, quoted, tag } from './words';

/** Checks the attributes of the start tags under one root. */
export class AttributeChecker {
  readonly ids: Ids;

  constructor(
    private readonly s: State,
    private readonly dtd: Dtd,
    private readonly rules: Rules,
    private readonly findings: Findings,
  ) {
    this.ids = new Ids(findings);
  }

  check(element: ElementRule): void {
    const { slots, length } = this.s.attributes;
    const { byName, required, defaulted } = element.attributes;
    let undeclared: AttributeSlot[] | undefined;
    let requiredSeen = 0;
    for (let i = 0; i < length && slots[i].start >= 0; i++) {
      const rule = byName.get(slots[i].name.qName);
      if (!rule) (undeclared ??= []).push(slots[i]);
      else {
        if (rule.mode === '#REQUIRED') requiredSeen++;
        this.checkValue(slots[i], rule);
      }
    }
    if (undeclared || requiredSeen < required.length) this.reportNames(element, undeclared ?? []);
    if (defaulted.length > 0) this.checkDefaults(defaulted);
  }

  /** For an element whose attributes cannot be judged. */
  skip(): void {
    for (const slot of this.written) this.mayBeId(slot);
  }

  private get written(): AttributeSlot[] {
    const { slots, length } = this.s.attributes;
    return slots.slice(0, length).filter(({ start }) => start >= 0);
  }

  private get writtenNames(): Set<string> {
    return new Set(this.written.map(({ name }) => name.qName));
  }

  private mayBeId(slot: AttributeSlot): void {
    if (this.rules.hasIdReferences) this.ids.mayDefine(this.s.attributeValue(slot).trim());
  }

  /** A misspelt attribute is one fault, so the required one that it stands for is not missed too. */
  private reportNames(element: ElementRule, undeclared: AttributeSlot[]): void {
    const { s, findings, writtenNames } = this;
    const { byName, required } = element.attributes;
    const isAbsent = (name: string): boolean => !writtenNames.has(name);
    const absent = firstOf(byName.keys()).filter(isAbsent);
    const missing = new Set(required.map(({ name }) => name).filter(isAbsent));
    for (const slot of undeclared) {
      const { qName, length } = slot.name;
      const meant = nearMiss(qName, absent, this.rules.known.attributes);
      let advice = byName.size === 0 ? ' It takes none.' : didYouMean(meant);
      if (meant) missing.delete(meant);
      else if (undeclared.length === 1 && missing.size === 1) {
        advice = ` It requires ${quoted([...missing][0])}, which is missing.`;
        missing.clear();
      } else if (absent.length > 0) advice = ` It may have ${oneOf(absent.map(quoted))}.`;
      const message = `${tag(element.name)} has no attribute ${quoted(qName)} in the DTD.${advice}`;
      const range = s.range(slot.start, slot.start + length);
      findings.report(
        'unexpected-attribute',
        range,
        message,
        byName.get(meant ?? '') ?? element,
        meant,
      );
      this.mayBeId(slot);
    }
    for (const name of firstOf(missing)) {
      const message = `${tag(element.name)} lacks the required attribute ${quoted(name)}.`;
      findings.report('missing-attribute', findings.startName, message, byName.get(name));
    }
  }

  private checkValue(slot: AttributeSlot, rule: AttributeRule): void {
    const { s, findings } = this;
    const { name, type, value: fixed } = rule;
    if (slot.value !== undefined && hasUnread(slot.value)) {
      const message = `The entity ${quoted(`&${unreadIn(slot.value)};`)} is not declared.`;
      findings.report('invalid', this.valueRange(slot), message);
      return;
    }
    const isFixed = rule.mode === '#FIXED' && fixed !== undefined;
    if (type === 'CDATA' && !isFixed) return;

    // The scanner has normalised it, unless the DTD is not the document's own.
    const given = s.attributeValue(slot);
    const value = slot.type === type ? given : collapseSpaces(given);
    if (findings.isStandalone && rule.place.inEntity && type !== 'CDATA' && slot.lostSpaces)
      findings.dependsOn(rule, this.valueRange(slot), `The value of ${quoted(name)} is normalised`);
    if (isFixed && value !== fixed) {
      const message = `The attribute ${quoted(name)} is fixed at ${quoted(fixed)}, and cannot be ${quoted(value)}.`;
      const meant = /[<&"'\t\n\r]/.test(fixed) ? undefined : fixed;
      findings.report('invalid-value', this.valueRange(slot), message, rule, meant);
    } else if (type !== 'CDATA' && !rule.choices?.has(value)) {
      const tokens = tokensOf(rule, value);
      const rangeOf = this.tokenRanges(slot, tokens.length);
      tokens.forEach((token, i) => this.checkToken(rule, token, () => rangeOf(i)));
    }
  }

  private checkToken(rule: AttributeRule, token: string, range: () => Range): void {
    const { ids, findings } = this;
    const { name, type, choices } = rule;
    const expected = expectedInstead(rule, token, this.s.namespaces);
    if (expected) {
      const meant = choices && nearMiss(token, firstOf(choices), this.rules.known.values);
      const kind = choices ? '' : ` (${type})`;
      const message = `${quoted(token)} is not allowed in the attribute ${quoted(name)}${kind}. Expected ${expected}.${didYouMean(meant)}`;
      findings.report('invalid-value', range(), message, rule, meant);
    } else if (type === 'ID') {
      ids.define(token, range(), rule);
    } else if (type.startsWith('IDREF')) {
      if (!ids.has(token)) ids.expect(token, range(), rule);
    } else if (type.startsWith('ENTIT') && !this.dtd.entities.get(token)?.notation) {
      const message = `The attribute ${quoted(name)} must name an unparsed entity, but the DTD declares no ${quoted(token)} with NDATA.`;
      findings.report('invalid-value', range(), message, rule);
    }
  }

  /** A default's form was checked with the DTD. What it refers to counts only where it is used. */
  private checkDefaults(defaulted: readonly AttributeRule[]): void {
    const { findings } = this;
    let written: Set<string> | undefined;
    for (const rule of defaulted) {
      const isOutside = findings.isStandalone && rule.place.inEntity;
      const refers = rule.type.startsWith('IDREF') || rule.type.startsWith('ENTIT');
      if (!(isOutside || refers) || (written ??= this.writtenNames).has(rule.name)) continue;
      const range = findings.startName;
      if (isOutside)
        findings.dependsOn(rule, range, `The attribute ${quoted(rule.name)} is supplied`);
      if (!refers) continue;
      for (const token of tokensOf(rule, rule.value ?? ''))
        this.checkToken(rule, token, () => range);
    }
  }

  private valueRange({ valueStart, valueEnd }: AttributeSlot): Range {
    return this.s.range(valueStart, valueEnd);
  }

  /** Finds each token of a value as written. Where references hide them, each is the whole value. */
  private tokenRanges(slot: AttributeSlot, count: number): (index: number) => Range {
    const { s } = this;
    let words: RegExpExecArray[] | undefined;
    let whole: Range | undefined;
    return (index) => {
      if (!words) {
        const written = s.text.slice(slot.valueStart, slot.valueEnd);
        words = written.includes('&') ? [] : [...written.matchAll(/[^ \t\r\n]+/g)];
      }
      if (words.length !== count) return (whole ??= this.valueRange(slot));
      const from = slot.valueStart + words[index].index;
      return s.range(from, from + words[index][0].length);
    };
  }
}
