"""The departments, modules and examiners of the sample university."""

FACULTIES = (
    ("MATH", "COMP", "PHYS"),
    ("HIST", "ENGL", "PHIL"),
    ("ECON", "LAW", "BUSI"),
    ("BIOL", "PSYC", "CHEM"),
)

# By department. The names are invented.
EXAMINERS = {
    "MATH": ("Dr Abara", "Prof Lindqvist", "Dr Moreau"),
    "HIST": ("Prof Whitlock", "Dr Castellano", "Dr Nakamura"),
    "COMP": ("Dr Raman", "Dr Kowalczyk", "Prof Adeyemi"),
    "ECON": ("Prof Haddad", "Dr Fairbairn", "Dr Zhou"),
    "BIOL": ("Dr Oyelaran", "Prof Brennan", "Dr Vasquez"),
    "ENGL": ("Dr Pemberton", "Dr Iqbal", "Prof Sandoval"),
    "PSYC": ("Prof Eriksen", "Dr Mbeki", "Dr Tremblay"),
    "PHYS": ("Dr Novak", "Prof Chaudhry", "Dr Galloway"),
    "LAW": ("Prof Ashworth", "Dr Demir", "Dr Okonkwo"),
    "CHEM": ("Dr Petrova", "Dr Llewellyn", "Prof Santos"),
    "BUSI": ("Dr Jovanovic", "Prof Mensah", "Dr Rutherford"),
    "PHIL": ("Prof Underhill", "Dr Yilmaz", "Dr Bianchi"),
}

# By code: the name, and the titles of each year's modules with the core first.
DEPARTMENTS = {
    "MATH": (
        "Mathematics",
        (
            "Calculus; Linear Algebra; Probability; Number Theory; Mechanics",
            "Real Analysis; Differential Equations; Statistics; "
            "Groups and Rings; Numerical Methods; Vector Calculus",
            "Complex Analysis; Topology; Stochastic Processes; "
            "Graph Theory; Fluid Dynamics; Cryptography",
        ),
    ),
    "HIST": (
        "History",
        (
            "Medieval Europe; The Modern World; Reading Sources; "
            "Ancient Empires; History of Science",
            "The Reformation; Age of Revolutions; Historiography; "
            "Imperial China; The Atlantic World; Tudor England",
            "The Cold War; Decolonisation; Public History; "
            "History on Film; The Crusades; Cities and Disease",
        ),
    ),
    "COMP": (
        "Computer Science",
        (
            "Programming; Computer Systems; Discrete Structures; Web Foundations; Logic",
            "Algorithms; Databases; Operating Systems; "
            "Networks; Software Design; Computer Graphics",
            "Compilers; Machine Learning; Distributed Systems; "
            "Computer Security; Robotics; Computability",
        ),
    ),
    "ECON": (
        "Economics",
        (
            "Microeconomics; Macroeconomics; Quantitative Methods; "
            "Economic History; The World Economy",
            "Price Theory; Growth and Cycles; Econometrics; "
            "Public Finance; Labour Markets; Money and Banking",
            "Game Theory; International Trade; Applied Econometrics; "
            "Development; Health Economics; Competition Policy",
        ),
    ),
    "BIOL": (
        "Biology",
        (
            "Cell Biology; Genetics; Evolution; Plant Life; Human Physiology",
            "Molecular Biology; Ecology; Microbiology; "
            "Animal Behaviour; Marine Biology; Biostatistics",
            "Immunology; Genomics; Developmental Biology; Conservation; Virology; Cancer Biology",
        ),
    ),
    "ENGL": (
        "English",
        (
            "Reading Poetry; The Novel; Language and Style; Drama; World Literature",
            "Shakespeare; Romanticism; Literary Theory; Old English; American Fiction; The Gothic",
            "Modernism; Victorian Literature; Postcolonial Writing; "
            "Chaucer; Life Writing; The Short Story",
        ),
    ),
    "PSYC": (
        "Psychology",
        (
            "Mind and Brain; Social Psychology; Research Methods; Child Development; Emotion",
            "Cognition; Personality; Experimental Design; "
            "Perception; Language Learning; Psychology at Work",
            "Clinical Psychology; Neuropsychology; Memory; "
            "Forensic Psychology; Sleep; Decision Making",
        ),
    ),
    "PHYS": (
        "Physics",
        (
            "Motion and Relativity; Waves; Mathematical Methods; Astronomy; Electronics",
            "Quantum Mechanics; Electromagnetism; Thermodynamics; "
            "Optics; Stars and Planets; Medical Physics",
            "Particle Physics; Solid State Physics; Statistical Mechanics; "
            "Cosmology; Lasers; Climate Physics",
        ),
    ),
    "LAW": (
        "Law",
        (
            "Contract; Criminal Law; Public Law; Legal Systems; Roman Law",
            "Tort; Land Law; European Law; Family Law; Human Rights; Criminology",
            "Equity and Trusts; Jurisprudence; Company Law; "
            "Evidence; Intellectual Property; Employment Law",
        ),
    ),
    "CHEM": (
        "Chemistry",
        (
            "Atoms and Bonding; Organic Chemistry; Energetics; "
            "Chemistry of Life; Chemical Analysis",
            "Synthesis; Transition Metals; Spectroscopy; Kinetics; Polymers; Green Chemistry",
            "Catalysis; Quantum Chemistry; Reaction Mechanisms; "
            "Drug Design; Materials; Electrochemistry",
        ),
    ),
    "BUSI": (
        "Business",
        (
            "Accounting; Marketing; Organisations; Enterprise; Business Ethics",
            "Corporate Finance; Operations; Managing People; "
            "Consumer Behaviour; Taxation; Business Analytics",
            "Strategy; International Business; Financial Reporting; "
            "Auditing; Supply Chains; Innovation",
        ),
    ),
    "PHIL": (
        "Philosophy",
        (
            "Knowledge and Reality; Ethics; Reasoning; Greek Philosophy; Philosophy of Religion",
            "Metaphysics; Political Philosophy; Philosophy of Mind; Aesthetics; Kant; Formal Logic",
            "Philosophy of Language; Philosophy of Science; Metaethics; "
            "Existentialism; Free Will; Bioethics",
        ),
    ),
}
