"""What each widget shows and how it answers the reader, for any host. Nothing here knows of Jupyter."""
