from elicit.terminal.main import main

main(prog_name="elicit")
