import type { Range } from '../base/position';

export class SAXException extends Error {
  override name = 'SAXException';
}

/** The reader knows no feature or property of that name. */
export class SAXNotRecognizedException extends SAXException {
  override name = 'SAXNotRecognizedException';
}

/** The reader knows the feature or property, but cannot give it that value, or not now. */
export class SAXNotSupportedException extends SAXException {
  override name = 'SAXNotSupportedException';
}

type Related = NonNullable<SAXParseException['related']>;

/** A problem's related place has more fields, which the library does not promise. */
const publicFields = ({ start, end, message, systemId }: Related): Related =>
  systemId === undefined ? { start, end, message } : { start, end, message, systemId };

/** A fault in a document. Its line and column are those of the first character at fault. */
export class SAXParseException extends SAXException {
  override name = 'SAXParseException';
  /** Stable, and listed in docs/errors.md. */
  readonly code: string;
  readonly range: Range;
  /** The other place involved, such as the start tag of a wrong end tag. With a `systemId` it is in that file. */
  readonly related: (Range & { readonly message: string; readonly systemId?: string }) | undefined;

  constructor(
    fault: Range &
      Pick<SAXParseException, 'code' | 'message'> &
      Partial<Pick<SAXParseException, 'related'>>,
    private readonly systemId: string | null = null,
    private readonly publicId: string | null = null,
  ) {
    super(fault.message);
    this.code = fault.code;
    this.range = { start: fault.start, end: fault.end };
    this.related = fault.related && publicFields(fault.related);
  }

  getLineNumber(): number {
    return this.range.start.line;
  }

  getColumnNumber(): number {
    return this.range.start.column;
  }

  getSystemId(): string | null {
    return this.systemId;
  }

  getPublicId(): string | null {
    return this.publicId;
  }
}
