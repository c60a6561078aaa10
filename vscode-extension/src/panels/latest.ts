import { type CancellationToken, CancellationTokenSource } from "vscode";
import { messageOf } from "../errors";

/** Runs one request at a time. A newer one cancels the older, whose answer is dropped. */
export class Latest {
  private source?: CancellationTokenSource;

  run<T>(
    request: (token: CancellationToken) => Promise<T>,
    onAnswer: (answer: T) => void,
    onError: (message: string) => void,
  ): void {
    this.cancel();
    const { token } = (this.source = new CancellationTokenSource());
    request(token).then(
      (answer) => token.isCancellationRequested || onAnswer(answer),
      (error) => token.isCancellationRequested || onError(messageOf(error)),
    );
  }

  cancel(): void {
    this.source?.cancel();
  }
}
