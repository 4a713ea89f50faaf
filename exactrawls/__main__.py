"""`python -m exactrawls` is the `exactrawls` command."""

from exactrawls.cli import main

if __name__ == "__main__":
    main()
