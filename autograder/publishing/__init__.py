"""What students get, in three editions: a folder to install, notebooks for Colab, and a site."""
