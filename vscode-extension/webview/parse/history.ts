const MOST_SENTENCES = 50;

/** Earlier sentences, newest first, to be stepped through as at a shell's prompt. */
export class History {
  private place = -1;
  private draft = "";

  constructor(public sentences: string[] = []) {}

  add(sentence: string): void {
    const others = this.sentences.filter((each) => each !== sentence);
    this.sentences = [sentence, ...others].slice(0, MOST_SENTENCES);
    this.place = 0;
    this.draft = "";
  }

  /** What the box should hold after a step back (1) or forth (-1) from `text`. */
  step(by: 1 | -1, text: string): string {
    if (text !== this.sentences[this.place]) {
      this.draft = text;
      this.place = -1;
    }
    this.place = Math.max(-1, Math.min(this.place + by, this.sentences.length - 1));
    return this.sentences[this.place] ?? this.draft;
  }
}
