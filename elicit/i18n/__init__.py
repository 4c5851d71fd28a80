"""The reader's language: sentences, lists, numbers, money and times. Start at `voice`."""
