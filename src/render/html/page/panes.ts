import type { PageData, PageMessage } from '../data.js';
import { ByteView } from './byte-view.js';
import { Explanation } from './explanation.js';
import { FieldTree } from './field-tree.js';
import { fieldAt, type ShownField, unpack, worstFirst } from './fields.js';
import { MessageList } from './message-list.js';
import { policyRowsOf } from './policy-rows.js';
import { showVerdict } from './verdict.js';
import type { Matches } from './word-search.js';

/** Keeps the list, the tree, the bytes and the explanation on the same message and field. */
export class Panes {
  readonly list: MessageList;
  readonly tree = new FieldTree((field) => this.showField(field));
  private readonly bytes = new ByteView((offset) => this.tree.select(fieldAt(this.fields[0], offset)));
  private readonly explanation: Explanation;
  private message: PageMessage | undefined;
  private fields: ShownField[] = [];
  private hits: Uint8Array = new Uint8Array();
  /** The field that the reader chose last, to be followed from message to message. */
  private chosenPath = '';

  constructor(private readonly data: PageData) {
    this.list = new MessageList(data.messages, (message) => this.showMessage(message));
    this.explanation = new Explanation(data.rules, (field) => this.tree.select(field));
  }

  show({ messages, hits }: Matches, preferred?: PageMessage): void {
    this.hits = hits;
    this.list.show(messages, preferred);
  }

  /** Chooses the field of exactly these bytes in the open message, or else the whole message. */
  selectBytes([offset, length]: readonly number[]): void {
    const field = this.fields.find((each) => each.offset === offset && each.length === length) ?? this.fields.at(0);
    if (field) this.tree.select(field);
  }

  /** Goes to the next or previous field with a finding, in this message or another. */
  stepToFinding(direction: 1 | -1): void {
    const nearest = (isAhead: (index: number) => boolean): ShownField | undefined =>
      this.fields.filter(({ findings }, index) => findings.length > 0 && isAhead(index)).at(direction > 0 ? 0 : -1);
    const current = this.tree.selected ? this.fields.indexOf(this.tree.selected) : -1;
    let field = nearest((index) => (index - current) * direction > 0);
    if (!field && this.list.step(direction, ({ findings }) => findings.length > 0)) field = nearest(() => true);
    if (field) this.tree.select(field);
  }

  private showMessage(message: PageMessage | undefined): void {
    if (message !== this.message) this.fields = message ? unpack(message, this.data) : [];
    this.message = message;
    showVerdict(message);
    this.bytes.show(message?.hex ?? '', this.fields);
    this.tree.show(this.fields, this.hits);
    if (message === undefined) {
      this.explanation.say(this.data.messages.length > 0 ? 'No message matches.' : 'There are no messages.');
      return;
    }
    const { chosenPath } = this;
    const policy = policyRowsOf(this.fields);
    if (policy) this.tree.bringIntoView(policy);
    const field = this.firstOfInterest(message);
    if (field) this.tree.select(field);
    else this.tree.selectInPlace(this.fields[0]);
    this.chosenPath = chosenPath;
  }

  private firstOfInterest({ findings }: PageMessage): ShownField | undefined {
    const { fields, hits } = this;
    const bestHit = fields.reduce((best, field) => (hits[field.text] > hits[best.text] ? field : best));
    if (hits[bestHit.text] > 0) return bestHit;
    const worst = findings.toSorted(worstFirst).at(0);
    if (worst && worst.severity !== 'note') return fields[worst.field];
    return fields.find(({ path, parent }) => parent && path === this.chosenPath);
  }

  private showField(field: ShownField): void {
    this.chosenPath = field.path;
    this.bytes.light(field);
    if (this.message) this.explanation.show(field, this.fields, this.message);
  }
}
