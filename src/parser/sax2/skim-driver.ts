import type { SkimListener } from '../grammar/skim';
import type { Name } from '../scanner/names';
import type { State } from '../scanner/state';
import { ScannedAttributes } from './attributes';
import type { ContentHandler } from './handlers';

/** Makes the callbacks that `Driver` would for what is skimmed. The locator is not right in them. */
export class SkimDriver implements SkimListener {
  private readonly attributes: ScannedAttributes;

  constructor(
    private readonly scanner: State,
    private readonly handler: ContentHandler,
    /** The local name of the elements that need the locator, if any do. */
    private readonly placed: string | undefined,
  ) {
    this.attributes = new ScannedAttributes(scanner, false);
  }

  skimmedStart({ localName, qName }: Name, uri: string): boolean {
    const { namespaces } = this.scanner;
    if ((namespaces ? localName : qName) === this.placed) return false;
    this.handler.startElement?.(uri, namespaces ? localName : '', qName, this.attributes.update());
    return true;
  }

  skimmedEnd({ localName, qName }: Name, uri: string): void {
    this.handler.endElement?.(uri, this.scanner.namespaces ? localName : '', qName);
  }

  skimmedText(from: number, to: number, isBlank: boolean, parent: Name): void {
    const text = this.scanner.textBetween(from, to);
    if (isBlank && parent.type?.hasElementContent) this.handler.ignorableWhitespace?.(text);
    else this.handler.characters?.(text);
  }
}
