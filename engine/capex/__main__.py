from capex._cli.main import main

main()
