"""The organiser's pages. They are in English, like the messages and reports that they show."""
