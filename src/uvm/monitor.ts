import { AnalysisPort } from './analysis';
import { Component } from './component';
import type { Digest } from './digest';
import { formatValue } from './format';

/** What a monitor can fold into the run's digest. */
export type DigestWriter = Pick<Digest, 'word' | 'add'>;

/** Turns pins into transactions, which go into the run's digest and transaction log and out on `observed`. */
export class Monitor<Transaction, Config = void> extends Component<Config> {
  readonly observed = new AnalysisPort<Transaction>();

  /** A transaction's line in the transaction log. */
  describe(transaction: Transaction): string {
    return formatValue(transaction);
  }

  /** The last 32 are kept to show with a failure, so do not reuse a transaction's object sooner than that. */
  protected publish(transaction: Transaction): void {
    const { transactions } = this.context;
    transactions.record(this, transaction, this.sim.now);
    this.digest(transaction, transactions.digest);
    this.observed.write(transaction);
  }

  /** Folds every field into the digest. Naming the fields in an override is several times faster. */
  protected digest(transaction: Transaction, digest: DigestWriter): void {
    digest.add(transaction);
  }
}
