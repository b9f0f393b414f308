from gspmag.cli import main

main()
